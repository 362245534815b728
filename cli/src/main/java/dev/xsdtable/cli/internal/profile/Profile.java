package dev.xsdtable.cli.internal.profile;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that {@code xsdtable profile} has to say.
 *
 * @param files how many files were read
 * @param tree what they hold
 * @param likely the elements that look like rows
 * @param trial what the mapping makes of the input, if there is a mapping
 * @param fates what it makes of each path; empty with no mapping
 * @param load the command that loads the input
 * @param showValues whether values from the input may be printed
 */
record Profile(
    int files,
    PathTree tree,
    LikelyRows likely,
    @Nullable Trial trial,
    Map<PathNode, Fate> fates,
    LoadLine load,
    boolean showValues) {

  List<PathNode> nodes() {
    return tree.top().descendants();
  }

  long documents() {
    return tree.top().count;
  }

  long values() {
    return tree.top().values();
  }

  /** Returns how many values the load would pass over, since they are in no row. */
  long valuesOutsideRows() {
    return nodes().stream().filter(this::isOutside).mapToLong(node -> node.texts).sum();
  }

  private boolean isOutside(PathNode node) {
    Fate fate = fates.get(node);
    return fate != null
        ? fate.kind() == Fate.Kind.OUTSIDE
        : likely.chosen().stream().noneMatch(node::isWithin);
  }

  /** Returns "likely" or "possible" for an element that looks like a row, or else null. */
  @Nullable String rowMark(PathNode node) {
    return likely.chosen().contains(node)
        ? "likely"
        : likely.others().contains(node) ? "possible" : null;
  }

  Collection<String> examples(PathNode node) {
    return showValues ? node.examples() : List.of();
  }
}
