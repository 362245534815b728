package dev.xsdtable.schema.internal.xsd;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Carries out {@code xs:override}: each of its declarations takes the place of its namesake in the
 * overridden document, or in one that this includes. What is left is an include.
 */
final class Overrides {
  private final Set<XsdDocument> visited = new HashSet<>();

  private Overrides() {}

  static void apply(List<XsdDocument> roots) {
    roots.forEach(new Overrides()::visit);
  }

  /** Inner overrides come first, so that the outermost has the last word. */
  private void visit(XsdDocument document) {
    if (!visited.add(document)) {
      return;
    }
    List.copyOf(document.links.values()).forEach(this::visit);
    for (XmlNode override : document.root.all("override")) {
      XsdDocument target = Objects.requireNonNull(document.links.remove(override));
      Set<XsdDocument> reached = new LinkedHashSet<>();
      reach(target, reached);
      reached.forEach(overridden -> replace(overridden.root, override));
      XmlNode include = document.root.newChild("include", override.location);
      override.replaceWith(include);
      document.links.put(include, target);
    }
  }

  private static void reach(XsdDocument document, Set<XsdDocument> reached) {
    if (reached.add(document)) {
      document.links.forEach(
          (link, target) -> {
            if (!link.is("import")) {
              reach(target, reached);
            }
          });
    }
  }

  private static void replace(XmlNode holder, XmlNode override) {
    for (XmlNode old : List.copyOf(holder.children)) {
      if (old.is("redefine")) {
        replace(old, override);
      } else if (old.has("name")) {
        override.children.stream()
            .filter(rival -> Declarations.space(rival).equals(Declarations.space(old)))
            .filter(rival -> rival.get("name").equals(old.get("name")))
            .findFirst()
            .ifPresent(rival -> old.replaceWith(rival.copy(holder)));
      }
    }
  }
}
