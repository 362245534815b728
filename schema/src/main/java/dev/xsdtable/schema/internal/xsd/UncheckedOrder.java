package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.model.Finding;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import javax.xml.namespace.QName;

/**
 * Finds the content models that an XSD 1.0 validator would judge wrongly: those that we have only
 * approximated, an {@code xs:all} as 1.1 allows it, and a wildcard that competes with an element.
 */
final class UncheckedOrder {
  private final Declarations declarations;

  private UncheckedOrder(Declarations declarations) {
    this.declarations = declarations;
  }

  /** Returns the local names of such types and of the elements that have them, and reports each. */
  static List<String> find(Declarations declarations, Consumer<Finding> unvalidated) {
    UncheckedOrder order = new UncheckedOrder(declarations);
    List<XmlNode> types = declarations.all("complexType");
    types.forEach(order::mark);
    Set<XmlNode> unchecked = new HashSet<>();
    Set<String> names = new TreeSet<>();
    for (XmlNode type : types) {
      if (declarations.particles(type).stream().anyMatch(particle -> particle.inexact)) {
        String name = (type.has("name") ? type : Objects.requireNonNull(type.parent)).get("name");
        unchecked.add(type);
        names.add(name);
        unvalidated.accept(
            Rule.PARTLY_VALIDATED.finding(
                type.location,
                "",
                "",
                "validate checks the values in " + name + ", but not the order of its children"));
      }
    }
    for (XmlNode element : unchecked.isEmpty() ? List.<XmlNode>of() : declarations.all("element")) {
      if (element.has("name") && unchecked.contains(TypeUse.of(element, declarations).node())) {
        names.add(element.get("name"));
      }
    }
    return List.copyOf(names);
  }

  private void mark(XmlNode type) {
    List<XmlNode> particles = declarations.particles(type);
    List<XmlNode> leaves = particles.stream().filter(part -> part.is("element", "any")).toList();
    for (XmlNode particle : particles) {
      if (particle.is("all")) {
        List<XmlNode> parts = declarations.parts(particle);
        particle.inexact |=
            !parts.equals(leaves)
                || particles.stream().anyMatch(other -> other.is("all") && other != particle)
                || parts.stream().anyMatch(part -> !part.is("element") || repeats(part));
      } else if (particle.is("any")) {
        particle.inexact |= competes(particle, leaves);
      }
    }
  }

  /** The validator gives an element to whichever comes first, and XSD 1.1 to its declaration. */
  private boolean competes(XmlNode wildcard, List<XmlNode> leaves) {
    XmlNode group = Objects.requireNonNull(wildcard.parent);
    List<XmlNode> later = leaves.subList(leaves.indexOf(wildcard) + 1, leaves.size());
    boolean varies = wildcard.get("minOccurs").equals("0") || repeats(wildcard);
    return (group.is("choice")
            ? later.stream().filter(leaf -> leaf.parent == group)
            : later.stream().limit(varies ? 1 : 0))
        .anyMatch(leaf -> leaf.is("element") && admits(wildcard, declarations.name(leaf)));
  }

  private boolean admits(XmlNode wildcard, QName name) {
    String namespace = name.getNamespaceURI();
    boolean own = namespace.equals(declarations.document(wildcard).namespace());
    return !wildcard.has("namespace")
        || wildcard.items("namespace").stream()
            .anyMatch(
                item ->
                    switch (item) {
                      case "##any" -> true;
                      case "##other" -> !own && !namespace.isEmpty();
                      case "##targetNamespace" -> own;
                      case "##local" -> namespace.isEmpty();
                      default -> item.equals(namespace);
                    });
  }

  private static boolean repeats(XmlNode particle) {
    return !particle.get("maxOccurs").matches("|\\+?0*[01]");
  }
}
