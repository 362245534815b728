package dev.xsdtable.schema.internal.xsd;

import java.util.Objects;
import java.util.function.BiFunction;

/**
 * XSD 1.1 lets a local element or attribute name its own {@code targetNamespace}. In 1.0 only a
 * schema of that namespace can declare it, so it moves to a group in one that is made for it.
 */
final class LocalNamespaces {
  private LocalNamespaces() {}

  /** Takes what makes an empty schema for a namespace, imported by a given one. */
  static void apply(
      Declarations declarations, BiFunction<XsdDocument, String, XsdDocument> newDocument) {
    for (XmlNode local : declarations.all("element", "attribute")) {
      if (!local.has("targetNamespace")) {
        continue;
      }
      XsdDocument home = declarations.document(local);
      String namespace = local.get("targetNamespace");
      local.remove("targetNamespace");
      local.set("form", namespace.isEmpty() ? "unqualified" : "qualified");
      if (namespace.isEmpty() || namespace.equals(home.namespace())) {
        continue;
      }
      // What is declared inside it keeps the namespace that it has here.
      for (XmlNode inner : local.all("element", "attribute")) {
        if (inner != local && inner.has("name")) {
          inner.set("targetNamespace", declarations.name(inner).getNamespaceURI());
        }
      }
      XsdDocument other = newDocument.apply(home, namespace);
      declarations.add(other);
      String kind = local.is("element") ? "group" : "attributeGroup";
      XmlNode group = declarations.declare(other.root, kind, "local");
      XmlNode reference = Objects.requireNonNull(local.parent).newChild(kind, local.location);
      reference.set("ref", reference.spell(declarations.name(group)));
      local.replaceWith(reference);
      (local.is("element") ? group.append("sequence") : group).adopt(local);
    }
  }
}
