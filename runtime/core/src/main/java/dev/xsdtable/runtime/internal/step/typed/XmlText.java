package dev.xsdtable.runtime.internal.step.typed;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.runtime.internal.step.typed.ShapeIndex.Node;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Writes what JAXB marshals as text that a parser reads back unchanged. It restores what JAXB
 * cannot keep: the {@code xsi:nil} of an element with attributes, and the {@link WrittenNames}.
 */
final class XmlText extends DefaultHandler {
  private static final String XSI = W3C_XML_SCHEMA_INSTANCE_NS_URI;
  private static final String NIL = " xmlns:xsdtable-i=\"" + XSI + "\" xsdtable-i:nil=\"true\"";

  private static final String STAND_IN = "*";

  /** An element whose end tag is still to come. */
  private static final class Open {
    /** The prefixes as JAXB has them, and as the text has, where a restored name needs others. */
    final Prefixes marshalled;

    Prefixes written;

    String tag = "";
    String path = "";
    @Nullable ShapeIndex columns;
    private @Nullable Set<Node> filled;

    Open(Prefixes marshalled) {
      this.marshalled = marshalled;
      this.written = marshalled;
    }

    /** Returns the column for the next child, unless that is full and leaves it to a wildcard. */
    @Nullable Node take(String namespace, String local) {
      Node node = columns == null ? null : columns.element(namespace, local);
      if (columns == null || node == null || node.repeats() || !columns.hasWildcard()) {
        return node;
      }
      filled = filled == null ? new HashSet<>() : filled;
      return filled.add(node) ? node : null;
    }

    /** Returns how the element's start tag spells a name, whose prefix it then declares. */
    String spell(QName name) {
      String prefix = written.freeFor(name);
      written = written.with(prefix, name.getNamespaceURI());
      return prefix.isEmpty() ? name.getLocalPart() : prefix + ':' + name.getLocalPart();
    }
  }

  private final StringBuilder xml = new StringBuilder();
  private final StringBuilder attributeText = new StringBuilder();
  private final Deque<Open> open = new ArrayDeque<>();
  private final @Nullable ShapeIndex row;
  private final WrittenNames names;

  /** JAXB's prefixes for the next element. */
  private Prefixes coming = Prefixes.NONE;

  private String outermost = "";
  private boolean inStartTag;
  private boolean nilIfEmpty;

  private XmlText(@Nullable ShapeIndex row, WrittenNames names) {
    this.row = row;
    this.names = names;
    open.push(new Open(Prefixes.NONE));
  }

  /** Returns a handler for an element with these columns. */
  static XmlText ofRow(ShapeIndex row, WrittenNames names) {
    return new XmlText(row, names);
  }

  /** Returns a handler for the children of the element at a path, which has these columns. */
  static XmlText ofChildren(ShapeIndex parent, String path, WrittenNames names) {
    XmlText text = new XmlText(null, names);
    text.open.element().columns = parent;
    text.open.element().path = path;
    return text;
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
    coming = coming.with(prefix, namespace);
  }

  @Override
  public void startElement(String namespace, String local, String tag, Attributes attributes) {
    closeStartTag();
    Open parent = open.element();
    boolean isRow = row != null && open.size() == 1;
    Node node = parent.take(namespace, restored(local));
    ShapeIndex declared = node != null ? node.children() : isRow ? row : null;
    Open element = new Open(coming);
    QName type = derivedType(declared, attributes.getValue(XSI, "type"));
    element.columns = declared == null || type == null ? declared : declared.as(type);
    element.tag = restored(tag);
    if (!names.isEmpty() && (isRow || (node != null && node.namespace.equals(namespace)))) {
      restoreName(element, new QName(namespace, restored(local)), parent);
    }
    open.push(element);

    // An element that says nothing else would be NULL if it were nil, which is another row.
    boolean saysMore = !Objects.equals(element.columns, declared);
    attributeText.setLength(0);
    for (int i = 0; i < attributes.getLength(); i++) {
      saysMore |= !attributes.getURI(i).equals(XSI);
      restoreAttribute(element, attributes, i, type);
    }
    xml.append('<').append(element.tag);
    element.written.declare(
        parent.written,
        (prefix, uri) -> attribute(xml, prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, uri));
    xml.append(attributeText);
    inStartTag = true;
    nilIfEmpty =
        node != null
            && node.column.nillable()
            && declared != null
            && saysMore
            && attributes.getIndex(XSI, "nil") < 0;
  }

  private @Nullable QName derivedType(@Nullable ShapeIndex declared, @Nullable String spelling) {
    if (declared == null || spelling == null) {
      return null;
    }
    QName type = coming.resolve(spelling);
    return declared.derivedType(type.getNamespaceURI(), type.getLocalPart());
  }

  private void restoreName(Open element, QName declared, Open parent) {
    String local = declared.getLocalPart();
    element.path = parent.path.isEmpty() ? local : parent.path + '/' + local;
    QName written = names.nextElement(element.path, declared);
    ShapeIndex siblings = parent.columns;
    // A name that was written elsewhere may belong to a namesake's column here.
    if (written != null
        && (siblings == null
            || Objects.equals(
                siblings.element(written.getNamespaceURI(), local),
                siblings.element(declared.getNamespaceURI(), local)))) {
      element.tag = element.spell(written);
    }
  }

  private void restoreAttribute(Open element, Attributes attributes, int i, @Nullable QName type) {
    String name = attributes.getQName(i);
    String value = attributes.getValue(i);
    if (!element.path.isEmpty()) {
      QName declared = new QName(attributes.getURI(i), attributes.getLocalName(i));
      String path = element.path + "/@" + declared.getLocalPart();
      if (type != null && i == attributes.getIndex(XSI, "type")) {
        QName written = names.next(path, type);
        value = written == null ? value : element.spell(written);
      } else {
        QName written = names.next(path, declared);
        if (written != null) {
          name = written.getPrefix().isEmpty() ? written.getLocalPart() : element.spell(written);
        }
      }
    }
    attribute(attributeText, name, value);
  }

  @Override
  public void characters(char[] text, int start, int length) {
    closeStartTag();
    for (int i = start; i < start + length; i++) {
      escape(xml, text[i]);
    }
  }

  @Override
  public void endElement(String namespace, String local, String tag) {
    Open element = open.pop();
    if (inStartTag) {
      xml.append(nilIfEmpty ? NIL : "").append("/>");
      inStartTag = false;
    } else {
      xml.append("</").append(element.tag).append('>');
    }
    coming = open.element().marshalled;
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
