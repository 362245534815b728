package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.model.Finding;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Lifts the occurrence bounds that the JDK's validator cannot count. It unrolls a bound into
 * states, and the bounds of nested groups multiply, so it refuses or crawls on large ones. Columns
 * depend only on whether a node is optional or repeats, which lifting keeps.
 */
final class Bounds {
  private static final int MOST_STATES = 1000;
  private static final List<String> ATTRIBUTES = List.of("minOccurs", "maxOccurs");
  private static final Pattern COUNT = Pattern.compile("\\+?[0-9]+");

  private final Consumer<Finding> lifted;

  /** By local name, since a chameleon's groups have no one namespace. */
  private final Map<String, List<XmlNode>> groups = new HashMap<>();

  /** The most copies of each named group that have been looked at. */
  private final Map<XmlNode, Integer> seen = new HashMap<>();

  private Bounds(Consumer<Finding> lifted) {
    this.lifted = lifted;
  }

  /**
   * Edits the documents in place, and reports each bound that it lifts.
   *
   * @throws UsageException if a bound is not a count
   */
  static void lift(Collection<XsdDocument> documents, Consumer<Finding> lifted) {
    Bounds bounds = new Bounds(lifted);
    documents.forEach(document -> document.root.walk(bounds::noteGroup));
    documents.forEach(document -> bounds.visit(document.root, 1));
  }

  private void noteGroup(XmlNode node) {
    if (node.kind().equals("group") && node.has("name")) {
      groups.computeIfAbsent(node.get("name"), name -> new ArrayList<>()).add(node);
    }
  }

  /** Visits a node of which the validator would make this many copies. */
  private void visit(XmlNode node, int copies) {
    int inside = node.kind().equals("complexType") ? 1 : copies * unrolled(node, copies);
    if (node.kind().equals("group") && node.has("ref")) {
      String name = node.resolve(node.get("ref")).getLocalPart();
      for (XmlNode group : groups.getOrDefault(name, List.of())) {
        if (inside > seen.getOrDefault(group, 1)) {
          seen.put(group, inside);
          visit(group, inside);
        }
      }
    }
    if (!node.kind().equals("annotation")) {
      node.children.forEach(child -> visit(child, inside));
    }
  }

  /** Lifts a node's bounds if need be, and returns the largest that stays. */
  private int unrolled(XmlNode node, int copies) {
    int largest = 1;
    for (String attribute : ATTRIBUTES) {
      if (!node.has(attribute)) {
        continue;
      }
      String bound = node.get(attribute);
      node.set(attribute, bound); // XSOM takes no white space round it.
      boolean upper = attribute.equals("maxOccurs");
      if (upper && bound.equals("unbounded")) {
        continue;
      }
      String written = attribute + "=\"" + bound + "\"";
      if (!COUNT.matcher(bound).matches()) {
        throw new UsageException(node.location + ": " + written + " is not a count");
      }
      if (new BigInteger(bound).compareTo(BigInteger.valueOf(MOST_STATES / copies)) <= 0) {
        largest = Math.max(largest, Integer.parseInt(bound));
      } else {
        node.set(attribute, upper ? "unbounded" : "1");
        lifted.accept(
            Rule.BOUND_IGNORED.finding(
                node.location, "", "", "validate does not check " + written));
      }
    }
    return largest;
  }
}
