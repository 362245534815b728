package dev.xsdtable.schema.internal.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/**
 * The elements that the XSD declares outside the rows, so that a reader can count those it does
 * not.
 *
 * @param nodes the content of each type, by index. Node 0 is the document: its children are the
 *     global elements. Row elements, and types without children, lead to a node that has none.
 * @param enveloped whether a document may stand anywhere inside another, such as a SOAP envelope,
 *     even if its rows are named by a whole path
 */
public record Outline(List<Node> nodes, boolean enveloped) {
  /** For a mapping without an XSD: anything may stand anywhere. */
  public static final Outline OPEN = new Outline(List.of(new Node(Map.of(), true)), false);

  /**
   * The children that an element may have.
   *
   * @param children the index of each declared child's node
   * @param open whether a wildcard admits others
   */
  public record Node(Map<QName, Integer> children, boolean open) {}

  /** Returns the steps from a root to a row; for one that may stand anywhere, the fewest. */
  public List<QName> wayTo(RowPath row) {
    List<QName> above = row.anywhere() ? wayToParentOf(row.steps().get(0)) : List.of();
    return Stream.concat(above.stream(), row.steps().stream()).toList();
  }

  private List<QName> wayToParentOf(QName element) {
    Map<Integer, List<QName>> ways = new HashMap<>(Map.of(0, List.of()));
    Deque<Map.Entry<Integer, List<QName>>> queue = new ArrayDeque<>(ways.entrySet());
    while (!queue.isEmpty()) {
      Map.Entry<Integer, List<QName>> next = queue.remove();
      Map<QName, Integer> children = nodes.get(next.getKey()).children();
      if (children.containsKey(element)) {
        return next.getValue();
      }
      children.forEach(
          (name, node) -> {
            List<QName> way = new ArrayList<>(next.getValue());
            way.add(name);
            if (ways.putIfAbsent(node, way) == null) {
              queue.add(Map.entry(node, way));
            }
          });
    }
    return List.of();
  }
}
