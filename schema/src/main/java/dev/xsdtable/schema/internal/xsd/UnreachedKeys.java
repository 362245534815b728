package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.model.RowPath;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/**
 * Finds the identity constraints of a root element that can select nothing in a record. A validator
 * is shown one record at a time, and would set up each of them anew for it.
 *
 * <p>With rows at {@code Audit/Entries/Entry}, the selector {@code Customers/Customer} reaches
 * nothing, and {@code Entries/Entry/Line} does.
 */
final class UnreachedKeys {
  private UnreachedKeys() {}

  /** Takes the steps from a root to each row. */
  static Set<XmlNode> find(Declarations declarations, List<List<QName>> ways) {
    Set<XmlNode> unreached = new HashSet<>();
    for (XmlNode key : declarations.all("key", "unique", "keyref")) {
      XmlNode owner = Objects.requireNonNull(key.parent);
      XmlNode selector = key.child("selector");
      if (Declarations.isGlobal(owner)
          && selector != null
          && waysBelow(owner, ways).noneMatch(way -> mayReach(selector.get("xpath"), way))) {
        unreached.add(key);
      }
    }
    Set<XmlNode> roots = unreached.stream().map(key -> key.parent).collect(Collectors.toSet());
    roots.removeIf(root -> mayNest(declarations, root));
    unreached.removeIf(key -> !roots.contains(key.parent));

    Set<String> referred =
        declarations.all("keyref").stream()
            .filter(reference -> !unreached.contains(reference))
            .map(reference -> localName(reference.get("refer")))
            .collect(Collectors.toSet());
    unreached.removeIf(key -> referred.contains(key.get("name")));
    return unreached;
  }

  /** Returns the rest of each way, from wherever it has an element of this one's name. */
  private static Stream<List<QName>> waysBelow(XmlNode element, List<List<QName>> ways) {
    return ways.stream()
        .flatMap(
            way ->
                IntStream.range(0, way.size())
                    .filter(i -> matches(element.get("name"), way.get(i)))
                    .mapToObj(i -> way.subList(i + 1, way.size())));
  }

  /** Returns false if each alternative of a selector parts from the way to the row. */
  private static boolean mayReach(String selector, List<QName> way) {
    return selector.contains("//")
        || Stream.of(selector.split("\\|", -1))
            .map(
                path ->
                    Stream.of(path.split("/", -1))
                        .map(UnreachedKeys::localName)
                        .filter(step -> !step.equals("."))
                        .toList())
            .anyMatch(
                steps ->
                    IntStream.range(0, Math.min(steps.size(), way.size()))
                        .allMatch(i -> matches(steps.get(i), way.get(i))));
  }

  /** Returns whether a global element may also stand inside another, and so in a record. */
  private static boolean mayNest(Declarations declarations, XmlNode global) {
    return global.has("substitutionGroup")
        || declarations.all("element", "any", "extension").stream()
            .anyMatch(
                node ->
                    localName(node.get("ref")).equals(global.get("name")) || takesAnyElement(node));
  }

  private static boolean takesAnyElement(XmlNode node) {
    if (node.is("any")) {
      return !node.get("processContents").equals("skip");
    } else if (node.has("type") || node.has("base")) {
      return localName(node.get(node.has("type") ? "type" : "base")).equals("anyType");
    }
    return node.has("name") && node.child("complexType", "simpleType") == null;
  }

  private static boolean matches(String step, QName name) {
    return step.equals("*") || name.equals(RowPath.ANY_NAME) || step.equals(name.getLocalPart());
  }

  /** Drops a prefix, and an axis such as {@code child::}. */
  private static String localName(String name) {
    return name.substring(name.lastIndexOf(':') + 1).strip();
  }
}
