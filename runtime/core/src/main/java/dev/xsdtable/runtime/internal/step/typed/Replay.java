package dev.xsdtable.runtime.internal.step.typed;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.runtime.internal.step.typed.RecordingReader.Element;
import dev.xsdtable.runtime.internal.step.typed.ShapeIndex.Node;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.Xsi;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;

/**
 * Plays a record that has passed the transcoder to JAXB, as the XSD would have it: under the
 * declared names, with values respelt, and without what is unknown or excluded. The names that it
 * replaces in XML columns are kept as {@link WrittenNames}.
 */
final class Replay {
  private static final String XSI = W3C_XML_SCHEMA_INSTANCE_NS_URI;

  /** For an {@code xsi:type} whose own prefix leads to another namespace than the type's. */
  private static final String TYPE_PREFIX = "xsdtable-type";

  private final RecordingReader record;
  private final JaxbInput jaxb;
  private final ReadOptions options;
  private final WrittenNames names;
  private final SaxAttributes attributes = new SaxAttributes(2);

  /** How many elements with mixed content are open. */
  private int mixedDepth;

  Replay(RecordingReader record, JaxbInput jaxb, ReadOptions options, WrittenNames names) {
    this.record = record;
    this.jaxb = jaxb;
    this.options = options;
    this.names = names;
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
    if (keepsNames() || (options.ignoreNamespaces() && node.holdsXml())) {
      names.addElement(
          element.path(),
          new QName(node.namespace, node.local),
          new QName(element.namespace, element.local, element.prefix));
    }
    ShapeIndex children = node.children();
    if (children != null) {
      // JAXB does not marshal a null list, and among repeats an empty one gives the same row.
      boolean mayBeNull = !node.repeats() || (node.column.nillable() && !children.holdsList());
      structure(element, node.namespace, node.local, children, mayBeNull);
    } else if (node.holdsXml()) {
      verbatim(element, node.namespace, node.local, false);
    } else {
      leaf(element, node);
    }
  }

  private boolean keepsNames() {
    return mixedDepth > 0 && options.ignoreNamespaces();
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
      jaxb.text(
          node.spell(
              node.dropsTags()
                  ? record.text(element.textStart, element.textEnd)
                  : record.ownText(element)));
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
      String typePrefix = colon < 0 ? "" : typeName.substring(0, colon);
      String typeNamespace = jaxb.namespaceOf(typePrefix);
      QName type = declared.derivedType(typeNamespace, typeName.substring(colon + 1));
      if (type != null) {
        if (keepsNames()) {
          QName written = new QName(typeNamespace, type.getLocalPart(), typePrefix);
          names.add(element.path() + "/@type", type, written);
        }
        if (!type.getNamespaceURI().equals(typeNamespace)) {
          typeDeclaration = List.of(TYPE_PREFIX, type.getNamespaceURI());
          typeName = TYPE_PREFIX + ':' + type.getLocalPart();
        }
        attributes.add(XSI, "type", "xsi", typeName);
        index = declared.as(type);
      }
    }
    boolean saysMore = attributes.getLength() > 0;
    saysMore |= addAttributes(element, index);
    boolean nil = isNil(element);
    // JAXB drops the attributes of a nil element, so one that has any becomes an empty object.
    boolean asNull = nil && mayBeNull && !saysMore;
    if (asNull) {
      attributes.clear();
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

  /** Returns whether any of the attributes gives its column a value. */
  private boolean addAttributes(Element element, ShapeIndex index) {
    boolean anyValue = false;
    SaxAttributes given = element.attributes;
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
          anyValue |= node.isValue(value);
          if (keepsNames()) {
            names.add(
                element.path() + "/@" + node.local,
                new QName(node.namespace, node.local),
                new QName(namespace, node.local, given.prefix(i)));
          }
        }
      } else if (index.admits(Source.ATTRIBUTE, namespace, given.getLocalName(i))) {
        copyAttribute(given, i);
        anyValue = true;
      }
    }
    return anyValue;
  }

  private void copyAttribute(SaxAttributes given, int i) {
    attributes.add(
        given.getURI(i).intern(),
        given.getLocalName(i).intern(),
        given.prefix(i),
        given.getValue(i));
  }

  private void content(Element element, ShapeIndex index) throws SAXException {
    // JAXB marshals a space between two strings, so the text round a child that is left out is one.
    StringBuilder mixed = index.isMixed() ? new StringBuilder() : null;
    mixedDepth += mixed == null ? 0 : 1;
    int text = element.textStart;
    // Only under a wildcard can a single child come twice, and then the wildcard takes the second.
    Set<Node> filled = index.hasWildcard() ? new HashSet<>() : null;
    for (Element child = element.firstChild; child != null; child = child.next) {
      if (mixed != null) {
        mixed.append(record.text(text, child.textStart));
        text = child.textEnd;
      }
      Node node = index.element(child.namespace, child.local);
      if (node != null && (filled == null || node.repeats() || filled.add(node))) {
        flush(mixed);
        child(child, node);
      } else if (index.admits(Source.ELEMENT, child.namespace, child.local)) {
        flush(mixed);
        verbatim(child, child.namespace.intern(), child.local.intern(), true);
      }
    }
    Node own = index.text();
    if (mixed != null) {
      flush(mixed.append(record.text(text, element.textEnd)));
      mixedDepth--;
    } else if (own != null) {
      jaxb.text(own.spell(record.ownText(element)));
    }
  }

  private void flush(@Nullable StringBuilder text) throws SAXException {
    if (text != null) {
      jaxb.text(text.toString());
      text.setLength(0);
    }
  }

  private static String prefix(Element element, String namespace) {
    return element.namespace.equals(namespace) ? element.prefix : "";
  }

  static boolean isNil(Element element) {
    String nil = element.attributes.getValue(XSI, "nil");
    return nil != null && Xsi.nil(nil).orElse(false);
  }
}
