package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.load.Staged;
import dev.xsdtable.runtime.internal.read.FileRange;
import dev.xsdtable.schema.internal.FailureException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What is committed whole or not at all: the files of one task, or all pieces of one file.
 *
 * @param inputs the files that were staged without a failure; none for a shard of a write
 * @param staged all that was staged
 * @param failures why files failed, by their ids
 * @param rowBytes about the size of the rows for its largest table
 */
record Unit(List<Task.Input> inputs, Staged staged, Map<String, String> failures, long rowBytes) {
  /**
   * Joins the reports of workers. Of two reports on one task, either will do, and one is taken.
   *
   * @param planned how many units there must be, at least
   * @throws FailureException if a task has no report
   */
  static List<Unit> assemble(Iterable<StagedTask> reports, int planned) {
    SortedMap<Integer, SortedMap<Integer, StagedTask>> units = new TreeMap<>();
    for (StagedTask report : reports) {
      units
          .computeIfAbsent(report.task().unit(), unit -> new TreeMap<>())
          .putIfAbsent(report.task().index(), report);
    }
    if (units.size() < planned) {
      throw new FailureException(
          "The runner reported " + units.size() + " of " + planned + " tasks; run the load again");
    }
    return units.values().stream().map(pieces -> join(List.copyOf(pieces.values()))).toList();
  }

  private static Unit join(List<StagedTask> pieces) {
    List<Task.Input> inputs = pieces.get(0).task().inputs();
    if (!fitTogether(pieces.stream().map(StagedTask::task).toList())) {
      throw new FailureException(
          inputs.get(0).file().name() + ": its pieces do not add up to it; run the load again");
    }
    Map<String, String> failures = new TreeMap<>();
    pieces.forEach(piece -> piece.failures().forEach(failures::putIfAbsent));
    return new Unit(
        inputs.stream().filter(input -> !failures.containsKey(input.file().id())).toList(),
        Staged.merge(pieces.stream().map(StagedTask::staged).toList()),
        failures,
        pieces.stream().mapToLong(StagedTask::rowBytes).sum());
  }

  /** A runner may have split the file twice, and kept pieces from each time. */
  private static boolean fitTogether(List<Task> tasks) {
    FileRange previous = null;
    for (Task task : tasks) {
      FileRange piece = task.piece();
      if (task.pieces() != tasks.size()
          || (previous != null && piece != null && previous.end() != piece.start())) {
        return false;
      }
      previous = piece;
    }
    return true;
  }

  /** Returns whether every file has failed. The other pieces of one may have rows all the same. */
  boolean failed() {
    return inputs.isEmpty() && !failures.isEmpty();
  }
}
