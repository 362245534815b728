package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.DataSets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;

/**
 * What a file offers as a schema: itself if it is an XSD, the types of a WSDL, or the schemas that
 * a document carries before its data.
 *
 * @param schemas each as a document of its own, the main one first
 * @param links a WSDL's imports and includes of other files
 * @param describesPayloads see {@link XsdSet#describesPayloads}
 */
record SchemaFile(List<XmlNode> schemas, List<XmlNode> links, boolean describesPayloads) {
  private static final Set<String> WSDL =
      Set.of("http://schemas.xmlsoap.org/wsdl/", "http://www.w3.org/ns/wsdl");

  /**
   * Reads a file as far as its schemas go, so a document may have any size.
   *
   * @throws UsageException if it has none, and is no WSDL
   */
  static SchemaFile read(ResourceFinder finder, Resource resource) {
    XmlNode root = finder.parse(resource, SchemasOnly::new);
    if (root.is("schema")) {
      return new SchemaFile(List.of(root), List.of(), declaresDataSet(root));
    }
    List<XmlNode> schemas = new ArrayList<>();
    List<XmlNode> links = new ArrayList<>();
    collect(root, schemas, links);
    if (schemas.isEmpty() && !isWsdl(root)) {
      throw new UsageException(
          root.location
              + ": this is no XSD: its root is "
              + root.name
              + ", not xs:schema, and it holds no inline schema");
    }
    String service = root.get("targetNamespace");
    schemas.sort(
        Comparator.comparing((XmlNode schema) -> schema.child("element") == null)
            .thenComparing(schema -> !schema.get("targetNamespace").equals(service)));
    return new SchemaFile(schemas, links, true);
  }

  private static void collect(XmlNode node, List<XmlNode> schemas, List<XmlNode> links) {
    if (node.is("schema")) {
      schemas.add(node.copy(null));
    } else if (isLink(node)) {
      links.add(node);
    } else {
      node.children.forEach(child -> collect(child, schemas, links));
    }
  }

  private static boolean declaresDataSet(XmlNode schema) {
    return schema.children.stream()
        .anyMatch(child -> child.attributes.getIndex(DataSets.MSDATA, "IsDataSet") >= 0);
  }

  private static boolean isWsdl(XmlNode node) {
    return WSDL.contains(node.name.getNamespaceURI());
  }

  private static boolean isLink(XmlNode node) {
    return isWsdl(node.root())
        && (node.is("import")
            ? node.has("schemaLocation")
            : isWsdl(node)
                && node.name.getLocalPart().matches("import|include")
                && node.has("location"));
  }

  /** Keeps schemas, links and their ancestors, and stops where the data after a schema begins. */
  private static final class SchemasOnly extends TreeBuilder {
    /** How many elements of a schema are open, itself included. */
    private int depth;

    private boolean found;

    SchemasOnly(String file) {
      super(file);
    }

    @Override
    public void startElement(String uri, String local, String tag, Attributes attributes)
        throws SAXException {
      super.startElement(uri, local, tag, attributes);
      if (depth > 0 || open().is("schema")) {
        depth++;
        found = true;
      } else if (found && !isWsdl(open().root())) {
        throw new Enough();
      }
    }

    @Override
    public void characters(char[] chars, int start, int length) {
      if (depth > 0) {
        super.characters(chars, start, length);
      }
    }

    @Override
    public void endElement(String uri, String local, String tag) {
      XmlNode node = open();
      super.endElement(uri, local, tag);
      if (depth > 0) {
        depth--;
      } else if (node.parent != null && node.children.isEmpty() && !isLink(node)) {
        node.detach();
      }
    }
  }
}
