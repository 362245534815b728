package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Location;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.LocatorImpl;

/** An element of an XSD or a catalog that knows where it stood, and can be edited. */
final class XmlNode {
  final QName name;
  final Location location;
  final @Nullable XmlNode parent;
  final AttributesImpl attributes = new AttributesImpl();

  /** The namespaces that this element declares, by prefix. */
  final Map<String, String> prefixes = new LinkedHashMap<>();

  final List<XmlNode> children = new ArrayList<>();

  /** The text before the first child. */
  String text = "";

  /** The text between this element's end and the next tag. */
  String tail = "";

  XmlNode(QName name, Location location, @Nullable XmlNode parent) {
    this.name = name;
    this.location = location;
    this.parent = parent;
  }

  /** Reads a document and returns its root; {@code file} is its name in messages. */
  static XmlNode parse(InputStream in, String file) throws IOException {
    TreeBuilder builder = new TreeBuilder(file);
    try {
      OfflineSax.parse(in, builder);
    } catch (SAXParseException e) {
      throw new UsageException(
          new Location(file, e.getLineNumber(), e.getColumnNumber()) + ": " + e.getMessage(), e);
    } catch (SAXException e) {
      throw new UsageException(file + ": " + e.getMessage(), e);
    }
    return Objects.requireNonNull(builder.root);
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

  private static final class TreeBuilder extends DefaultHandler {
    private final String file;
    private final Map<String, String> prefixes = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder();
    private Locator locator = new LocatorImpl();
    private @Nullable XmlNode root;
    private @Nullable XmlNode open;

    TreeBuilder(String file) {
      this.file = file;
    }

    @Override
    public void setDocumentLocator(Locator locator) {
      this.locator = locator;
    }

    @Override
    public void startPrefixMapping(String prefix, String uri) {
      prefixes.put(prefix, uri);
    }

    @Override
    public void startElement(String uri, String local, String tag, Attributes attributes) {
      placeText();
      XmlNode node =
          new XmlNode(
              new QName(uri, local, tag.substring(0, Math.max(0, tag.indexOf(':')))),
              new Location(file, locator.getLineNumber(), locator.getColumnNumber()),
              open);
      node.attributes.setAttributes(attributes);
      node.prefixes.putAll(prefixes);
      prefixes.clear();
      if (open == null) {
        root = node;
      } else {
        open.children.add(node);
      }
      open = node;
    }

    @Override
    public void characters(char[] chars, int start, int length) {
      text.append(chars, start, length);
    }

    @Override
    public void endElement(String uri, String local, String tag) {
      placeText();
      open = Objects.requireNonNull(open).parent;
    }

    @Override
    public void skippedEntity(String entity) throws SAXException {
      if (!entity.startsWith("%")) {
        throw new SAXParseException(
            "the entity &" + entity + "; is in another file, which is never read; write it out",
            locator);
      }
    }

    private void placeText() {
      if (open != null && open.children.isEmpty()) {
        open.text = text.toString();
      } else if (open != null) {
        open.children.get(open.children.size() - 1).tail = text.toString();
      }
      text.setLength(0);
    }
  }
}
