package dev.xsdtable.schema.internal.model;

import java.util.List;
import java.util.Map;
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
}
