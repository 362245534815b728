package dev.xsdtable.runtime.internal.record;

import static dev.xsdtable.runtime.internal.record.Namespaces.orEmpty;
import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;
import static javax.xml.XMLConstants.W3C_XML_SCHEMA_NS_URI;
import static javax.xml.XMLConstants.XML_NS_URI;

import dev.xsdtable.runtime.internal.record.RowDraft.Holder;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.Xsi;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads the attributes of a start tag into the row, and acts on those of {@code xsi}. */
public final class AttributeReader {
  private final RowDraft draft;
  private final Undeclared undeclared;
  private final Namespaces namespaces;
  private final boolean excludeAll;
  private final boolean ignoreNamespaces;
  private final boolean looseNames;
  private final BitSet leftOut = new BitSet();
  private final Map<Slot, Map<String, String>> wildcards = new LinkedHashMap<>();

  private boolean unusual;
  private char[] value = new char[64];

  AttributeReader(
      ReadOptions options, RowDraft draft, Undeclared undeclared, Namespaces namespaces) {
    this.draft = draft;
    this.undeclared = undeclared;
    this.namespaces = namespaces;
    excludeAll = options.excludeAttributes();
    ignoreNamespaces = options.ignoreNamespaces();
    looseNames = options.looseNames();
  }

  /** Returns how an attribute is named in JSON, where a document's prefixes mean nothing. */
  public static String key(String namespace, String localName) {
    if (namespace.isEmpty()) {
      return localName;
    }
    return namespace.equals(XML_NS_URI) ? "xml:" + localName : "{" + namespace + "}" + localName;
  }

  /** Returns the positions of the last tag's attributes that were excluded or undeclared. */
  BitSet leftOut() {
    return leftOut;
  }

  /** Reads the attributes of the element that the frame has just been opened for. */
  void read(XMLStreamReader in, int count, OpenElement frame) {
    if (unusual) {
      unusual = false;
      leftOut.clear();
      wildcards.clear();
    }
    if (frame.plan.polymorphic) {
      chooseType(in, frame);
    }
    CompiledShape plan = frame.plan;
    int previous = NameTable.START;
    for (int i = 0; i < count; i++) {
      String namespace = orEmpty(in.getAttributeNamespace(i));
      int column = plan.attributes.find(previous, in.getAttributeLocalName(i), namespace);
      if (column >= 0 && !excludeAll && (frame.see(column) || plan.slots[column].repeats)) {
        previous = column;
        write(frame, plan.slots[column], in.getAttributeValue(i));
      } else {
        other(in, i, frame, column);
      }
    }
    if (unusual) {
      wildcards.forEach(draft::jsonObject);
    }
  }

  void write(OpenElement frame, Slot slot, String text) {
    int length = text.length();
    if (length > value.length) {
      draft.value(frame, Holder.ATTRIBUTE, slot, text.toCharArray(), 0, length);
    } else {
      text.getChars(0, length, value, 0);
      draft.value(frame, Holder.ATTRIBUTE, slot, value, 0, length);
    }
  }

  private void other(XMLStreamReader in, int index, OpenElement frame, int column) {
    unusual = true;
    String namespace = orEmpty(in.getAttributeNamespace(index));
    String name = in.getAttributeLocalName(index);
    if (namespace.equals(W3C_XML_SCHEMA_INSTANCE_NS_URI)
        && instance(frame, name, in.getAttributeValue(index))) {
      return;
    }
    if (excludeAll || column == NameTable.EXCLUDED) {
      leftOut.set(index);
      return;
    }
    Slot wildcard = frame.plan.wildcard(Source.ANY_ATTRIBUTES, namespace);
    if (wildcard != null) {
      wildcards
          .computeIfAbsent(wildcard, slot -> new TreeMap<>())
          .put(key(namespace, name), in.getAttributeValue(index));
    } else if (column >= 0) {
      throw frame.fault("@" + name, "occurs more than once, but its column holds one value");
    } else {
      leftOut.set(index);
      undeclared.attribute(frame, in, index);
    }
  }

  /** Acts on an {@code xsi} attribute, and returns whether there is such a one. */
  private boolean instance(OpenElement frame, String name, String text) {
    switch (name) {
      case "nil" -> frame.nil = isTrue(frame, text);
      case "type" -> {
        if (!frame.plan.polymorphic) {
          typeIndex(frame, text);
        }
        if (looseNames && frame.plan.type == null && !isBuiltIn(resolve(text))) {
          undeclared.typeWithoutColumn(frame, text);
        }
      }
      default -> {
        return Xsi.isHint(name);
      }
    }
    return true;
  }

  /** Returns whether a start tag says {@code xsi:nil="true"}, and nothing else. */
  static boolean saysOnlyNil(XMLStreamReader in, OpenElement parent) {
    return in.getAttributeCount() == 1 && saysNil(in, parent);
  }

  static boolean saysNil(XMLStreamReader in, OpenElement parent) {
    String nil = instanceValue(in, "nil");
    return nil != null && isTrue(parent, nil);
  }

  private static @Nullable String instanceValue(XMLStreamReader in, String name) {
    for (int i = 0, count = in.getAttributeCount(); i < count; i++) {
      if (W3C_XML_SCHEMA_INSTANCE_NS_URI.equals(in.getAttributeNamespace(i))
          && name.equals(in.getAttributeLocalName(i))) {
        return in.getAttributeValue(i);
      }
    }
    return null;
  }

  private static boolean isTrue(OpenElement frame, String nil) {
    return Xsi.nil(nil)
        .orElseThrow(
            () -> frame.fault("@xsi:nil", BadValueException.quote(nil) + " is not a boolean"));
  }

  private void chooseType(XMLStreamReader in, OpenElement frame) {
    String spelling = instanceValue(in, "type");
    if (spelling == null) {
      return;
    }
    int index = typeIndex(frame, spelling);
    if (index > 0) {
      frame.open(frame.slot, frame.plan.variant(index), frame.name);
    }
    // Naming the declared type says no more than naming none, so both give NULL.
    Slot column = frame.plan.type;
    if (column != null && (index > 0 || frame.plan.shape.types().isEmpty())) {
      frame.see(column.index);
      draft.madeUp(frame, column, resolve(spelling).getLocalPart());
    } else if (index > 0) {
      undeclared.typeWithoutColumn(frame, spelling);
    }
  }

  /** Returns the position among the shape's types of the one named, or 0 to read as declared. */
  private int typeIndex(OpenElement frame, String spelling) {
    List<QName> types = frame.plan.shape.types();
    QName type = resolve(spelling);
    int index = types.indexOf(type);
    for (int i = 0; ignoreNamespaces && index < 0 && i < types.size(); i++) {
      index = types.get(i).getLocalPart().equals(type.getLocalPart()) ? i : -1;
    }
    if (index < 0 && !types.isEmpty() && !isBuiltIn(type)) {
      undeclared.type(frame, type, spelling);
    }
    return Math.max(index, 0);
  }

  private static boolean isBuiltIn(QName type) {
    return type.getNamespaceURI().equals(W3C_XML_SCHEMA_NS_URI);
  }

  private QName resolve(String spelling) {
    return Xsi.type(spelling, namespaces::uri);
  }
}
