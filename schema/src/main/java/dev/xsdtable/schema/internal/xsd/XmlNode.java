package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.model.Location;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.helpers.AttributesImpl;

/** An element of an XSD or a catalog that knows where it stood, and can be edited. */
final class XmlNode {
  QName name;
  final Location location;
  @Nullable XmlNode parent;
  final AttributesImpl attributes = new AttributesImpl();

  /** The namespaces that this element declares, by prefix. */
  final Map<String, String> prefixes = new LinkedHashMap<>();

  final List<XmlNode> children = new ArrayList<>();

  /** The text before the first child. */
  String text = "";

  /** The text between this element's end and the next tag. */
  String tail = "";

  /** Whether this particle only approximates, for a validator, the order that the XSD allows. */
  boolean inexact;

  XmlNode(QName name, Location location, @Nullable XmlNode parent) {
    this.name = name;
    this.location = location;
    this.parent = parent;
  }

  /** Reads a document and returns its root; {@code file} is its name in messages. */
  static XmlNode parse(InputStream in, String file) throws IOException {
    return new TreeBuilder(file).parse(in);
  }

  /** Returns the local name of an element of the XSD language, else the empty string. */
  String kind() {
    return name.getNamespaceURI().equals(XMLConstants.W3C_XML_SCHEMA_NS_URI)
        ? name.getLocalPart()
        : "";
  }

  String tag() {
    return name.getPrefix().isEmpty()
        ? name.getLocalPart()
        : name.getPrefix() + ":" + name.getLocalPart();
  }

  /** Returns an unqualified attribute without white space round it; empty if it is absent. */
  String get(String attribute) {
    String value = attributes.getValue("", attribute);
    return value == null ? "" : value.strip();
  }

  boolean has(String attribute) {
    return attributes.getIndex("", attribute) >= 0;
  }

  void set(String attribute, String value) {
    remove(attribute);
    attributes.addAttribute("", attribute, attribute, "CDATA", value);
  }

  void remove(String attribute) {
    int index = attributes.getIndex("", attribute);
    if (index >= 0) {
      attributes.removeAttribute(index);
    }
  }

  /** Resolves a name such as {@code xs:int} by the namespaces in scope here. */
  QName resolve(String qualified) {
    int colon = qualified.indexOf(':');
    String prefix = colon < 0 ? "" : qualified.substring(0, colon);
    String namespace = prefix.equals(XMLConstants.XML_NS_PREFIX) ? XMLConstants.XML_NS_URI : null;
    for (XmlNode node = this; node != null && namespace == null; node = node.parent) {
      namespace = node.prefixes.get(prefix);
    }
    return new QName(namespace, qualified.substring(colon + 1));
  }

  /** Visits this element and those below it, parents first, but not the inside of annotations. */
  void walk(Consumer<XmlNode> visitor) {
    visitor.accept(this);
    if (!kind().equals("annotation")) {
      for (XmlNode child : List.copyOf(children)) {
        child.walk(visitor);
      }
    }
  }

  void detach() {
    Objects.requireNonNull(parent).children.remove(this);
  }

  /** Returns whether this is one of these elements of the XSD language. */
  boolean is(String... kinds) {
    return Arrays.asList(kinds).contains(kind());
  }

  /** Returns whether a boolean attribute is there, and true. */
  boolean says(String attribute) {
    return get(attribute).equals("true") || get(attribute).equals("1");
  }

  /** Returns the items of an attribute that holds a list. */
  List<String> items(String attribute) {
    return get(attribute).isEmpty() ? List.of() : List.of(get(attribute).split("\\s+"));
  }

  /** Returns the first child of one of these kinds. */
  @Nullable XmlNode child(String... kinds) {
    return children.stream().filter(child -> child.is(kinds)).findFirst().orElse(null);
  }

  /** Returns the nodes of these kinds at or below this one, as {@link #walk} meets them. */
  List<XmlNode> all(String... kinds) {
    List<XmlNode> found = new ArrayList<>();
    walk(
        node -> {
          if (node.is(kinds)) {
            found.add(node);
          }
        });
    return found;
  }

  XmlNode root() {
    return parent == null ? this : parent.root();
  }

  /** Makes a child of the XSD language, and leaves it to the caller to place it. */
  XmlNode newChild(String kind, Location at) {
    return new XmlNode(new QName(name.getNamespaceURI(), kind, name.getPrefix()), at, this);
  }

  /** Adds a last child of the XSD language, and returns it. */
  XmlNode append(String kind) {
    XmlNode child = newChild(kind, location);
    children.add(child);
    return child;
  }

  /** Adds a copy of a node from anywhere as the last child, and returns the copy. */
  XmlNode append(XmlNode original) {
    XmlNode copy = original.copy(this);
    children.add(copy);
    return copy;
  }

  /** Puts another child of this node's parent in its place. */
  void replaceWith(XmlNode other) {
    List<XmlNode> siblings = Objects.requireNonNull(parent).children;
    siblings.set(siblings.indexOf(this), other);
  }

  /** Returns a deep copy for another parent, in which every prefix means what it does here. */
  XmlNode copy(@Nullable XmlNode newParent) {
    XmlNode copy = copyTree(parent);
    copy.moveTo(newParent);
    return copy;
  }

  /** Makes a node that has been taken from its place the last child of this one. */
  void adopt(XmlNode node) {
    node.moveTo(this);
    children.add(node);
  }

  private void moveTo(@Nullable XmlNode newParent) {
    for (XmlNode outer = parent; outer != null; outer = outer.parent) {
      outer.prefixes.forEach(prefixes::putIfAbsent);
    }
    parent = newParent;
    if (newParent != null) {
      prefixes.putIfAbsent("", "");
      prefixes
          .entrySet()
          .removeIf(
              prefix ->
                  newParent
                      .resolve(prefix.getKey() + ":_")
                      .getNamespaceURI()
                      .equals(prefix.getValue()));
    }
  }

  private XmlNode copyTree(@Nullable XmlNode newParent) {
    XmlNode copy = new XmlNode(name, location, newParent);
    copy.attributes.setAttributes(attributes);
    copy.prefixes.putAll(prefixes);
    copy.text = text;
    copy.tail = tail;
    copy.inexact = inexact;
    children.forEach(child -> copy.children.add(child.copyTree(copy)));
    return copy;
  }

  /** Returns how this node's attributes can spell a name, and declares a prefix if need be. */
  String spell(QName target) {
    String namespace = target.getNamespaceURI();
    if (namespace.equals(XMLConstants.XML_NS_URI)) {
      return "xml:" + target.getLocalPart();
    }
    if (namespace.isEmpty()) {
      if (!resolve("_").getNamespaceURI().isEmpty()) {
        giveUpDefaultNamespace();
      }
      return target.getLocalPart();
    }
    for (int n = 1; ; n++) {
      String spelling = "ns" + n + ":" + target.getLocalPart();
      String bound = resolve(spelling).getNamespaceURI();
      if (bound.isEmpty() || bound.equals(namespace)) {
        prefixes.put("ns" + n, namespace);
        return spelling;
      }
    }
  }

  /** Only the lack of a prefix can say "no namespace", so this node's own name takes one. */
  private void giveUpDefaultNamespace() {
    String inherited = resolve("_").getNamespaceURI();
    children.forEach(child -> child.prefixes.putIfAbsent("", inherited));
    if (name.getPrefix().isEmpty()) {
      String prefixed = spell(name);
      name =
          new QName(
              name.getNamespaceURI(),
              name.getLocalPart(),
              prefixed.substring(0, prefixed.indexOf(':')));
    }
    prefixes.put("", "");
  }
}
