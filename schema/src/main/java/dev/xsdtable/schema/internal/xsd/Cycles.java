package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Location;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;

/**
 * Finds types that derive from themselves, and elements that substitute for themselves. XSOM does
 * not look for these, and never returns from some.
 */
final class Cycles {
  private static final List<String> DERIVATIONS =
      List.of("base", "itemType", "memberTypes", "substitutionGroup");

  /** Types and elements have their own sets of names. */
  private record Name(boolean element, QName name) {}

  private record Use(Name target, Location location) {}

  private final Map<Name, List<Use>> uses = new LinkedHashMap<>();
  private final Set<Name> open = new HashSet<>();

  private Cycles() {}

  static void refuse(Collection<XsdDocument> documents) {
    Cycles cycles = new Cycles();
    for (XsdDocument document : documents) {
      for (XmlNode declaration : document.root.children) {
        if (declaration.kind().equals("element") || declaration.kind().endsWith("Type")) {
          cycles.add(declaration, document.root.get("targetNamespace"));
        }
      }
    }
    List.copyOf(cycles.uses.keySet()).forEach(cycles::follow);
  }

  private void add(XmlNode declaration, String namespace) {
    boolean element = declaration.kind().equals("element");
    List<Use> found = new ArrayList<>();
    collect(declaration, element, found);
    uses.put(new Name(element, new QName(namespace, declaration.get("name"))), found);
  }

  private static void collect(XmlNode node, boolean element, List<Use> found) {
    for (String attribute : DERIVATIONS) {
      if (node.has(attribute)) {
        for (String reference : node.items(attribute)) {
          found.add(new Use(new Name(element, node.resolve(reference)), node.location));
        }
      }
    }
    for (XmlNode child : node.children) {
      // A type may well hold elements of its own kind.
      if (!element && !Set.of("element", "attribute", "annotation").contains(child.kind())) {
        collect(child, false, found);
      }
    }
  }

  private void follow(Name name) {
    open.add(name);
    for (Use use : uses.getOrDefault(name, List.of())) {
      if (open.contains(use.target())) {
        throw new UsageException(
            use.location() + ": " + name.name().getLocalPart() + " is defined in terms of itself");
      }
      follow(use.target());
    }
    open.remove(name);
    uses.remove(name);
  }
}
