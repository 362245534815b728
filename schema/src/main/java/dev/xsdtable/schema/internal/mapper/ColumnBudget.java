package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.internal.model.Shape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Predicate;

/**
 * Spends {@code maxColumns}: first on what the baseline holds, then on what the samples use, then
 * breadth first.
 */
final class ColumnBudget {
  private int left;

  /** For each branch, the budgets with which expanding it is best. */
  private final Map<Branch, BitSet> worthIt = new HashMap<>();

  private ColumnBudget(int maxColumns) {
    left = maxColumns;
  }

  /** Returns the typed tree of a table. */
  static Shape unroll(Branch row, int maxColumns) {
    ColumnBudget budget = new ColumnBudget(maxColumns);
    List<Branch> frontier = new ArrayList<>();
    budget.expandPinned(row, frontier);
    budget.expandForSamples(frontier.stream().filter(Branch::isInSamples).toList());
    budget.expandBreadthFirst(row, Branch::isInSamples);
    budget.expandBreadthFirst(row, branch -> true);
    return row.toShape();
  }

  private void expand(Branch branch) {
    branch.expand();
    left -= branch.width();
  }

  private void expandPinned(Branch branch, List<Branch> frontier) {
    expand(branch);
    for (Branch child : branch.candidates()) {
      if (child.isPinnedRecord()) {
        expandPinned(child, frontier);
      } else {
        frontier.add(child);
      }
    }
  }

  /** If all that the samples use cannot fit, takes the part that holds most of their values. */
  private void expandForSamples(List<Branch> used) {
    if (left > 0 && totalWidth(used) > left) {
      mostValues(used, new long[left + 1]);
      expandChosen(used);
    }
  }

  private static List<Branch> usedChildren(Branch branch) {
    return branch.candidates().stream().filter(Branch::isInSamples).toList();
  }

  private static long totalWidth(List<Branch> used) {
    return used.stream().mapToLong(b -> b.width() + totalWidth(usedChildren(b))).sum();
  }

  /**
   * Solves the knapsack over a tree. Returns, for each budget, the most values that can be typed in
   * these branches and in all that follows them, given the same for what follows alone.
   */
  private long[] mostValues(List<Branch> branches, long[] following) {
    long[] best = following;
    for (int i = branches.size() - 1; i >= 0; i--) {
      Branch branch = branches.get(i);
      long[] inside = mostValues(usedChildren(branch), best);
      long values = branch.sampleValues();
      BitSet chosen = new BitSet();
      best = best.clone();
      for (int budget = branch.width(); budget < best.length; budget++) {
        long expanded = values + inside[budget - branch.width()];
        if (expanded > best[budget]) {
          best[budget] = expanded;
          chosen.set(budget);
        }
      }
      worthIt.put(branch, chosen);
    }
    return best;
  }

  private void expandChosen(List<Branch> branches) {
    for (Branch branch : branches) {
      if (Objects.requireNonNull(worthIt.get(branch)).get(left)) {
        expand(branch);
        expandChosen(usedChildren(branch));
      }
    }
  }

  private void expandBreadthFirst(Branch row, Predicate<Branch> wanted) {
    Queue<Branch> waiting = new ArrayDeque<>(row.candidates());
    while (!waiting.isEmpty()) {
      Branch branch = waiting.remove();
      if (!branch.isExpanded() && wanted.test(branch) && branch.width() <= left) {
        expand(branch);
      }
      if (branch.isExpanded()) {
        waiting.addAll(branch.candidates());
      }
    }
  }
}
