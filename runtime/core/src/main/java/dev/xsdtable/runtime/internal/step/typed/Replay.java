package dev.xsdtable.runtime.internal.step.typed;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.runtime.internal.step.typed.RecordingReader.Element;
import dev.xsdtable.runtime.internal.step.typed.ShapeIndex.Node;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import org.xml.sax.SAXException;

/**
 * Plays a record that has passed the transcoder to JAXB, as the XSD would have it: under the
 * declared names, with values respelt, and without what is unknown or excluded.
 */
final class Replay {
  private static final String XSI = W3C_XML_SCHEMA_INSTANCE_NS_URI;

  /** For an {@code xsi:type} whose own prefix leads to another namespace than the type's. */
  private static final String TYPE_PREFIX = "xsdtable-type";

  private final RecordingReader record;
  private final JaxbInput jaxb;
  private final ReadOptions options;
  private final SaxAttributes attributes = new SaxAttributes(2);

  Replay(RecordingReader record, JaxbInput jaxb, ReadOptions options) {
    this.record = record;
    this.jaxb = jaxb;
    this.options = options;
  }

  /** Plays a row element. It always gives an object, even if it is nil. */
  void row(Element row, ShapeIndex index) throws SAXException {
    structure(row, row.namespace.intern(), row.local.intern(), index, /* mayBeNull= */ false);
  }

  /** Plays an element as it stands, for JAXB to keep as DOM. */
  void verbatim(Element element) throws SAXException {
    verbatim(element, element.namespace.intern(), element.local.intern(), false);
  }

  private void verbatim(Element element, String namespace, String local, boolean wildcard)
      throws SAXException {
    SaxAttributes given = element.attributes;
    attributes.clear();
    for (int i = 0; i < given.getLength(); i++) {
      copyAttribute(given, i);
    }
    attributes.makeOpaque();
    jaxb.declare(element.declarations);
    if (wildcard) {
      jaxb.startUnderWildcard(namespace, local, element.prefix, attributes);
    } else {
      jaxb.start(namespace, local, prefix(element, namespace), attributes);
    }
    int text = element.textStart;
    for (Element child = element.firstChild; child != null; child = child.next) {
      jaxb.text(record.text(text, child.textStart));
      verbatim(child);
      text = child.textEnd;
    }
    jaxb.text(record.text(text, element.textEnd));
    jaxb.end(namespace, local, prefix(element, namespace));
    jaxb.undeclare(element.declarations);
  }

  private void child(Element element, Node node) throws SAXException {
    ShapeIndex children = node.children();
    if (children != null) {
      // JAXB does not marshal a null list, and among repeats an empty one gives the same row.
      boolean mayBeNull = !node.repeats() || (node.column.nillable() && !children.holdsList());
      structure(element, node.namespace, node.local, children, mayBeNull);
    } else if (node.column.content() instanceof Content.Xml) {
      verbatim(element, node.namespace, node.local, false);
    } else {
      leaf(element, node);
    }
  }

  private void leaf(Element element, Node node) throws SAXException {
    boolean nil = isNil(element);
    attributes.clear();
    if (nil) {
      attributes.add(XSI, "nil", "xsi", "true");
    }
    String prefix = prefix(element, node.namespace);
    jaxb.declare(element.declarations);
    jaxb.start(node.namespace, node.local, prefix, attributes);
    if (!nil && node.column.content() instanceof Content.Value) {
      jaxb.text(node.spell(record.ownText(element)));
    }
    jaxb.end(node.namespace, node.local, prefix);
    jaxb.undeclare(element.declarations);
  }

  private void structure(
      Element element, String namespace, String local, ShapeIndex declared, boolean mayBeNull)
      throws SAXException {
    jaxb.declare(element.declarations);
    attributes.clear();
    ShapeIndex index = declared;
    List<String> typeDeclaration = List.of();
    String typeName = element.attributes.getValue(XSI, "type");
    if (typeName != null) {
      typeName = typeName.strip();
      int colon = typeName.indexOf(':');
      String typeNamespace = jaxb.namespaceOf(colon < 0 ? "" : typeName.substring(0, colon));
      QName type = declared.derivedType(typeNamespace, typeName.substring(colon + 1));
      if (type != null) {
        if (!type.getNamespaceURI().equals(typeNamespace)) {
          typeDeclaration = List.of(TYPE_PREFIX, type.getNamespaceURI());
          typeName = TYPE_PREFIX + ':' + type.getLocalPart();
        }
        attributes.add(XSI, "type", "xsi", typeName);
        index = declared.as(type);
      }
    }
    addAttributes(element.attributes, index);
    boolean nil = isNil(element);
    // JAXB drops the attributes of a nil element, so one that has any becomes an empty object.
    boolean asNull = nil && mayBeNull && attributes.getLength() == 0;
    if (asNull) {
      attributes.add(XSI, "nil", "xsi", "true");
    }
    String prefix = prefix(element, namespace);
    jaxb.declare(typeDeclaration);
    jaxb.start(namespace, local, prefix, attributes);
    if (!nil || (!mayBeNull && index.holdsList())) {
      content(element, index);
    } else if (mayBeNull && !asNull) {
      jaxb.markNil();
    }
    jaxb.end(namespace, local, prefix);
    jaxb.undeclare(typeDeclaration);
    jaxb.undeclare(element.declarations);
  }

  private void addAttributes(SaxAttributes given, ShapeIndex index) {
    for (int i = 0; i < given.getLength() && !options.excludeAttributes(); i++) {
      String namespace = given.getURI(i);
      if (namespace.equals(XSI)) {
        continue;
      }
      Node node = index.attribute(namespace, given.getLocalName(i));
      if (node != null) {
        String value = node.spell(given.getValue(i));
        if (value != null) {
          String prefix = node.namespace.equals(namespace) ? given.prefix(i) : "";
          attributes.add(node.namespace, node.local, prefix, value);
        }
      } else if (index.admits(Source.ATTRIBUTE, namespace, given.getLocalName(i))) {
        copyAttribute(given, i);
      }
    }
  }

  private void copyAttribute(SaxAttributes given, int i) {
    attributes.add(
        given.getURI(i).intern(),
        given.getLocalName(i).intern(),
        given.prefix(i),
        given.getValue(i));
  }

  private void content(Element element, ShapeIndex index) throws SAXException {
    boolean mixed = index.isMixed();
    int text = element.textStart;
    // Only under a wildcard can a single child come twice, and then the wildcard takes the second.
    Set<Node> filled = index.hasWildcard() ? new HashSet<>() : null;
    for (Element child = element.firstChild; child != null; child = child.next) {
      if (mixed) {
        jaxb.text(record.text(text, child.textStart));
        text = child.textEnd;
      }
      Node node = index.element(child.namespace, child.local);
      if (node != null && (filled == null || node.repeats() || filled.add(node))) {
        child(child, node);
      } else if (index.admits(Source.ELEMENT, child.namespace, child.local)) {
        verbatim(child, child.namespace.intern(), child.local.intern(), true);
      }
    }
    Node own = index.text();
    if (mixed) {
      jaxb.text(record.text(text, element.textEnd));
    } else if (own != null) {
      jaxb.text(own.spell(record.ownText(element)));
    }
  }

  private static String prefix(Element element, String namespace) {
    return element.namespace.equals(namespace) ? element.prefix : "";
  }

  static boolean isNil(Element element) {
    String nil = element.attributes.getValue(XSI, "nil");
    return nil != null && (nil.strip().equals("1") || nil.strip().equalsIgnoreCase("true"));
  }
}
