package dev.xsdtable.runtime.internal.step.typed;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.runtime.internal.step.typed.ShapeIndex.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.NamespaceSupport;

/**
 * Writes what JAXB marshals as text that a parser reads back unchanged, and restores the {@code
 * xsi:nil} that JAXB cannot keep on an element with attributes.
 */
final class XmlText extends DefaultHandler {
  private static final String XSI = W3C_XML_SCHEMA_INSTANCE_NS_URI;
  private static final String NIL = " xmlns:xsdtable-i=\"" + XSI + "\" xsdtable-i:nil=\"true\"";

  private static final String STAND_IN = "*";

  private final StringBuilder xml = new StringBuilder();
  private final StringBuilder declarations = new StringBuilder();
  private final NamespaceSupport namespaces = new NamespaceSupport();

  /** The columns of each open element; null where it has none. */
  private final List<@Nullable ShapeIndex> open = new ArrayList<>();

  private final @Nullable ShapeIndex row;
  private String outermost = "";
  private boolean inStartTag;
  private boolean nilIfEmpty;

  private XmlText(@Nullable ShapeIndex row, @Nullable ShapeIndex parent) {
    this.row = row;
    open.add(parent);
    namespaces.pushContext();
  }

  /** Returns a handler for an element with these columns. */
  static XmlText ofRow(ShapeIndex row) {
    return new XmlText(row, null);
  }

  /** Returns a handler for the children of an element with these columns. */
  static XmlText ofChildren(ShapeIndex parent) {
    return new XmlText(null, parent);
  }

  /**
   * Returns the name under which to marshal the next element, so that it is written as {@code
   * name}. Given that name itself, JAXB would use the type of any global element that shares it.
   */
  QName standIn(QName name) {
    outermost = name.getLocalPart();
    return new QName(name.getNamespaceURI(), STAND_IN);
  }

  private String restored(String name) {
    return name.replace(STAND_IN, outermost);
  }

  String text() {
    return xml.toString();
  }

  @Override
  public void startPrefixMapping(String prefix, String namespace) {
    namespaces.declarePrefix(prefix, namespace);
    attribute(declarations, prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, namespace);
  }

  @Override
  public void startElement(String namespace, String local, String name, Attributes attributes) {
    closeStartTag();
    ShapeIndex parent = open.get(open.size() - 1);
    Node node = parent == null ? null : parent.element(namespace, restored(local));
    ShapeIndex declared = node != null ? node.children() : open.size() == 1 ? row : null;
    ShapeIndex actual = withType(declared, attributes.getValue(XSI, "type"));
    open.add(actual);
    namespaces.pushContext();

    xml.append('<').append(restored(name)).append(declarations);
    declarations.setLength(0);
    // An element that says nothing else would be NULL if it were nil, which is another row.
    boolean saysMore = !Objects.equals(actual, declared);
    for (int i = 0; i < attributes.getLength(); i++) {
      saysMore |= !attributes.getURI(i).equals(XSI);
      attribute(xml, attributes.getQName(i), attributes.getValue(i));
    }
    inStartTag = true;
    nilIfEmpty =
        node != null
            && node.column.nillable()
            && declared != null
            && saysMore
            && attributes.getIndex(XSI, "nil") < 0;
  }

  private @Nullable ShapeIndex withType(@Nullable ShapeIndex declared, @Nullable String typeName) {
    if (declared == null || typeName == null) {
      return declared;
    }
    int colon = typeName.indexOf(':');
    String namespace = namespaces.getURI(colon < 0 ? "" : typeName.substring(0, colon));
    QName type =
        declared.derivedType(namespace == null ? "" : namespace, typeName.substring(colon + 1));
    return type == null ? declared : declared.as(type);
  }

  @Override
  public void characters(char[] text, int start, int length) {
    closeStartTag();
    for (int i = start; i < start + length; i++) {
      escape(xml, text[i]);
    }
  }

  @Override
  public void endElement(String namespace, String local, String name) {
    if (inStartTag) {
      xml.append(nilIfEmpty ? NIL : "").append("/>");
      inStartTag = false;
    } else {
      xml.append("</").append(restored(name)).append('>');
    }
    open.remove(open.size() - 1);
    // One context for the element's children, and one for its own declarations.
    namespaces.popContext();
    namespaces.popContext();
    namespaces.pushContext();
  }

  private void closeStartTag() {
    if (inStartTag) {
      xml.append('>');
      inStartTag = false;
    }
  }

  private static void attribute(StringBuilder out, String name, String value) {
    out.append(' ').append(name).append("=\"");
    for (int i = 0; i < value.length(); i++) {
      escape(out, value.charAt(i));
    }
    out.append('"');
  }

  private static void escape(StringBuilder out, char c) {
    if (c < ' ' || c == '<' || c == '>' || c == '&' || c == '"') {
      out.append("&#").append((int) c).append(';');
    } else {
      out.append(c);
    }
  }
}
