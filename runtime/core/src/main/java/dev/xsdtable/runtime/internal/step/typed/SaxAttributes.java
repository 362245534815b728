package dev.xsdtable.runtime.internal.step.typed;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;

/** An element's attributes, as JAXB takes them. */
final class SaxAttributes implements Attributes {
  private static final int WIDTH = 4;

  /** The namespace, local name, prefix and value of each. */
  private String[] parts;

  private int count;
  private boolean qualified;
  private boolean opaque;

  /** Makes room for so many; there may be more. */
  SaxAttributes(int expected) {
    parts = new String[expected * WIDTH];
  }

  void clear() {
    count = 0;
    qualified = false;
    opaque = false;
  }

  void add(String namespace, String local, String prefix, String value) {
    int at = count++ * WIDTH;
    if (at == parts.length) {
      parts = Arrays.copyOf(parts, at * 2 + WIDTH);
    }
    qualified |= !namespace.isEmpty();
    parts[at] = namespace;
    parts[at + 1] = local;
    parts[at + 2] = prefix;
    parts[at + 3] = value;
  }

  /**
   * Lets the attributes be listed but not found by name. JAXB then copies {@code xsi:type} and
   * {@code xsi:nil} into the DOM, where it would otherwise act on them and parse unchecked text.
   */
  void makeOpaque() {
    opaque = true;
  }

  String prefix(int index) {
    return parts[index * WIDTH + 2];
  }

  @Override
  public int getLength() {
    return count;
  }

  @Override
  public String getURI(int index) {
    return parts[index * WIDTH];
  }

  @Override
  public String getLocalName(int index) {
    return parts[index * WIDTH + 1];
  }

  @Override
  public String getQName(int index) {
    return prefix(index).isEmpty()
        ? getLocalName(index)
        : prefix(index) + ':' + getLocalName(index);
  }

  @Override
  public int getIndex(String namespace, String local) {
    // Every element is asked for xsi:nil and xsi:type, and few have any qualified attribute.
    if (opaque || !(qualified || namespace.isEmpty())) {
      return -1;
    }
    for (int i = 0; i < count; i++) {
      if (getLocalName(i).equals(local) && getURI(i).equals(namespace)) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public int getIndex(String name) {
    for (int i = 0; i < count && !opaque; i++) {
      if (getQName(i).equals(name)) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public String getValue(int index) {
    return parts[index * WIDTH + 3];
  }

  @Override
  public @Nullable String getValue(String namespace, String local) {
    int index = getIndex(namespace, local);
    return index < 0 ? null : getValue(index);
  }

  @Override
  public @Nullable String getValue(String name) {
    int index = getIndex(name);
    return index < 0 ? null : getValue(index);
  }

  @Override
  public String getType(int index) {
    return "CDATA";
  }

  @Override
  public String getType(String namespace, String local) {
    return "CDATA";
  }

  @Override
  public String getType(String name) {
    return "CDATA";
  }
}
