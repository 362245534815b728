package dev.xsdtable.schema.internal.xsd;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Adds the imports that a schema lacks. Schemas in a WSDL often do without them, and a declaration
 * that has been moved to another document needs them there.
 */
final class Imports {
  private static final List<String> REFERENCES =
      List.of("ref", "type", "base", "itemType", "memberTypes", "substitutionGroup");

  private Imports() {}

  static void complete(Collection<XsdDocument> documents) {
    for (XsdDocument document : documents) {
      Set<String> lacking = namespacesUsed(document);
      lacking.remove(document.root.get("targetNamespace"));
      lacking.removeAll(document.namespaces);
      document.root.children.stream()
          .filter(child -> child.is("import"))
          .forEach(child -> lacking.remove(child.get("namespace")));
      for (XsdDocument supplier : documents) {
        String namespace = supplier.root.get("targetNamespace");
        if (supplier.namespaces.contains(namespace) && lacking.remove(namespace)) {
          document.link("import", supplier);
        }
      }
    }
  }

  /** Returns the namespaces of all that a document refers to. */
  static Set<String> namespacesUsed(XsdDocument document) {
    Set<String> used = new HashSet<>();
    document.root.walk(
        node -> {
          for (String attribute : REFERENCES) {
            for (String reference : node.items(attribute)) {
              used.add(node.resolve(reference).getNamespaceURI());
            }
          }
        });
    return used;
  }
}
