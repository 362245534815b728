package dev.xsdtable.schema.internal.xsd;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.LocatorImpl;

/** One XSD, and the documents that it imports, includes or redefines. */
final class XsdDocument {
  final Resource resource;
  final XmlNode root;

  /** A name that is unique, and the same on every machine. */
  final String id;

  /** The target of each import, include and redefine that has one. */
  final Map<XmlNode, XsdDocument> links = new LinkedHashMap<>();

  /** The namespaces that it declares things in: several if it takes its includers'. */
  final Set<String> namespaces = new LinkedHashSet<>();

  XsdDocument(Resource resource, XmlNode root, String id) {
    this.resource = resource;
    this.root = root;
    this.id = id;
  }

  /** Returns the namespace that it declares things in; the first, if there are several. */
  String namespace() {
    return namespaces.isEmpty() ? root.get("targetNamespace") : namespaces.iterator().next();
  }

  /** Adds an import or an include. */
  void link(String kind, XsdDocument target) {
    XmlNode node = root.newChild(kind, root.location);
    if (kind.equals("import") && target.root.has("targetNamespace")) {
      node.set("namespace", target.root.get("targetNamespace"));
    }
    root.children.add(0, node);
    links.put(node, target);
  }

  /** Returns an element's attributes, with {@code schemaLocation} as {@code naming} gives it. */
  private Attributes attributes(XmlNode node, Function<XsdDocument, String> naming) {
    XsdDocument target = links.get(node);
    if (target == null) {
      return node.attributes;
    }
    AttributesImpl attributes = new AttributesImpl(node.attributes);
    attributes.addAttribute("", "schemaLocation", "schemaLocation", "CDATA", naming.apply(target));
    return attributes;
  }

  /** Sends the document without its annotations to a handler, at the places where it stood. */
  void replay(ContentHandler handler) throws SAXException {
    LocatorImpl locator = new LocatorImpl();
    locator.setSystemId(resource.systemId());
    locator.setPublicId(root.location.file());
    handler.setDocumentLocator(locator);
    handler.startDocument();
    replay(root, handler, locator);
    handler.endDocument();
  }

  private void replay(XmlNode node, ContentHandler handler, LocatorImpl locator)
      throws SAXException {
    locator.setPublicId(node.location.file());
    locator.setLineNumber(node.location.line());
    locator.setColumnNumber(node.location.column());
    for (Map.Entry<String, String> prefix : node.prefixes.entrySet()) {
      handler.startPrefixMapping(prefix.getKey(), prefix.getValue());
    }
    String namespace = node.name.getNamespaceURI();
    Attributes attributes = attributes(node, target -> target.resource.systemId());
    handler.startElement(namespace, node.name.getLocalPart(), node.tag(), attributes);
    for (XmlNode child : node.children) {
      if (!child.kind().equals("annotation")) {
        replay(child, handler, locator);
      }
    }
    handler.endElement(namespace, node.name.getLocalPart(), node.tag());
    for (String prefix : node.prefixes.keySet()) {
      handler.endPrefixMapping(prefix);
    }
  }

  /** Returns the document as text in which each start tag ends on the line where it did. */
  String annotatedText(Function<XsdDocument, String> naming) {
    return print(new Printer(naming, true, Set.of()));
  }

  /** Returns the same for a validator: without annotations, and without some nodes. */
  String validatorText(Set<XmlNode> omitted) {
    return print(new Printer(target -> target.id, false, omitted));
  }

  private String print(Printer printer) {
    printer.element(root);
    return printer.out.toString();
  }

  private final class Printer {
    private final StringBuilder out = new StringBuilder();
    private final Function<XsdDocument, String> naming;
    private final boolean annotated;
    private final Set<XmlNode> omitted;
    private int line = 1;

    Printer(Function<XsdDocument, String> naming, boolean annotated, Set<XmlNode> omitted) {
      this.omitted = omitted;
      this.naming = naming;
      this.annotated = annotated;
    }

    void element(XmlNode node) {
      // No XSD 1.0 validator takes such an xs:all, and its order goes unchecked in any case.
      String tag =
          !annotated && node.inexact ? node.tag().replaceFirst("all$", "sequence") : node.tag();
      out.append('<').append(tag);
      Map<String, String> prefixes = new LinkedHashMap<>(node.prefixes);
      if (!annotated && node.is("element")) {
        // The JDK's validator comes back to local elements later, with a global's prefixes gone.
        for (XmlNode outer = node.parent; outer != null && outer != root; outer = outer.parent) {
          outer.prefixes.forEach(prefixes::putIfAbsent);
        }
      }
      prefixes.forEach(
          (prefix, uri) -> attribute(prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, uri));
      Attributes attributes = attributes(node, naming);
      for (int i = 0; i < attributes.getLength(); i++) {
        attribute(attributes.getQName(i), attributes.getValue(i));
      }
      for (; line < node.location.line(); line++) {
        out.append('\n');
      }
      out.append('>');
      escape(annotated ? node.text : "", false);
      for (XmlNode child : node.children) {
        if ((annotated || !child.kind().equals("annotation")) && !omitted.contains(child)) {
          element(child);
          escape(annotated ? child.tail : "", false);
        }
      }
      out.append("</").append(tag).append('>');
    }

    private void attribute(String name, String value) {
      out.append(' ').append(name).append("=\"");
      escape(value, true);
      out.append('"');
    }

    private void escape(String text, boolean inAttribute) {
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if ("<>&\r".indexOf(c) >= 0 || (inAttribute && "\"\n\t".indexOf(c) >= 0)) {
          out.append("&#").append((int) c).append(';');
        } else {
          out.append(c);
          line += c == '\n' ? 1 : 0;
        }
      }
    }
  }
}
