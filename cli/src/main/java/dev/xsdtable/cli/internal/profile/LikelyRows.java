package dev.xsdtable.cli.internal.profile;

import dev.xsdtable.schema.internal.model.DataSets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Guesses which elements are rows: those that repeat, and hold much of the data.
 *
 * @param chosen the rows to load, each before those inside it
 * @param others further elements that would make sense as rows
 */
record LikelyRows(List<PathNode> chosen, List<PathNode> others) {
  /** The least share of all values that makes a table worth while. */
  private static final double SOME = 0.05;

  private static final double MOST = 0.5;
  private static final int MAX_TABLES = 5;

  /** A row of more elements and attributes than this is unwieldy, or past a destination's limit. */
  private static final long LARGE = 20_000;

  static LikelyRows of(PathNode top) {
    List<PathNode> chosen = new ArrayList<>();
    List<PathNode> others = new ArrayList<>();
    for (PathNode root : top.elements.values()) {
      List<PathNode> lists = listsIn(root);
      if (isOneRecord(root, lists)) {
        chosen.add(root);
        others.addAll(lists);
      } else {
        lists.forEach(row -> choose(row, chosen, others));
        if (root.count > 1 && root.largest <= LARGE) {
          others.add(root);
        }
      }
    }
    return new LikelyRows(List.copyOf(chosen), List.copyOf(others));
  }

  /** Tells an invoice, which has lists among much else, from a file that is a list. */
  private static boolean isOneRecord(PathNode root, List<PathNode> lists) {
    long listed = lists.stream().mapToLong(PathNode::values).sum();
    return lists.isEmpty() || (root.largest <= LARGE && listed < MOST * values(root));
  }

  private static void choose(PathNode row, List<PathNode> chosen, List<PathNode> others) {
    chosen.add(row);
    for (PathNode inner : listsIn(row)) {
      if (row.largest > LARGE && inner.hasChildren()) {
        choose(inner, chosen, others);
      } else if (inner.values() >= MOST * values(row)) {
        others.add(inner);
      }
    }
  }

  /** Returns the outermost repeated elements that hold enough of an element's values. */
  private static List<PathNode> listsIn(PathNode outer) {
    long all = values(outer);
    List<PathNode> lists =
        outermostRepeated(outer)
            .filter(list -> list.values() >= (list.hasChildren() ? SOME : MOST) * all)
            .toList();
    List<PathNode> largest =
        lists.stream()
            .sorted(Comparator.comparingLong(PathNode::values).reversed())
            .limit(MAX_TABLES)
            .toList();
    return lists.stream().filter(largest::contains).toList();
  }

  private static Stream<PathNode> outermostRepeated(PathNode outer) {
    return data(outer)
        .flatMap(child -> child.repeats() ? Stream.of(child) : outermostRepeated(child));
  }

  private static long values(PathNode outer) {
    return outer.texts
        + outer.attributes.values().stream().mapToLong(attribute -> attribute.texts).sum()
        + data(outer).mapToLong(LikelyRows::values).sum();
  }

  /** Returns the child elements, but for an inline schema and a diffgram's history. */
  private static Stream<PathNode> data(PathNode outer) {
    return outer.elements.values().stream()
        .filter(child -> !DataSets.isSchema(child.name.getNamespaceURI(), child.step()))
        .filter(child -> !DataSets.isHistory(child.name.getNamespaceURI(), child.step()));
  }
}
