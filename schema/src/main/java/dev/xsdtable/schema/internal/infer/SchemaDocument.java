package dev.xsdtable.schema.internal.infer;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_NS_URI;

import dev.xsdtable.schema.internal.model.SchemaDocuments.Document;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The inferred declarations of one namespace. */
final class SchemaDocument {
  private final String namespace;
  private final String prefix;
  private final String fileName;
  private final Set<SchemaDocument> imports = new LinkedHashSet<>();
  private final List<Tag> declarations = new ArrayList<>();
  private boolean refersToItself;

  /** Makes an empty document; the prefix is the one by which all documents name its namespace. */
  SchemaDocument(String namespace, String prefix, String fileName) {
    this.namespace = namespace;
    this.prefix = prefix;
    this.fileName = fileName;
  }

  void declare(Tag declaration) {
    declarations.add(declaration);
  }

  void addImport(SchemaDocument other) {
    if (other != this) {
      imports.add(other);
    }
  }

  /** Returns the name by which this document refers to a declaration in {@code target}. */
  String refer(SchemaDocument target, String localName) {
    refersToItself |= target == this;
    addImport(target);
    return target.namespace.isEmpty() ? localName : target.prefix + ":" + localName;
  }

  Document print() {
    Tag schema = new Tag("schema").set("xmlns:xs", W3C_XML_SCHEMA_NS_URI);
    if (refersToItself) {
      schema.set("xmlns:" + prefix, namespace);
    }
    for (SchemaDocument other : imports) {
      schema.set("xmlns:" + other.prefix, other.namespace);
      schema.add(
          new Tag("import")
              .set("namespace", other.namespace)
              .set("schemaLocation", other.fileName));
    }
    schema
        .set("targetNamespace", namespace)
        .set("elementFormDefault", namespace.isEmpty() ? "" : "qualified");
    declarations.forEach(schema::add);
    StringBuilder text = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    schema.print("", text);
    return new Document(fileName, text.toString());
  }
}
