package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.destination.CommitPolicy;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.files.ListedFile;
import dev.xsdtable.runtime.internal.load.Committer;
import dev.xsdtable.runtime.internal.load.FileTask;
import dev.xsdtable.runtime.internal.load.LoadResult;
import dev.xsdtable.runtime.internal.load.Staged;
import dev.xsdtable.runtime.internal.load.Tally;
import dev.xsdtable.runtime.internal.load.Targets;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The one step that makes a job's rows visible. It may be repeated, and then adds nothing. */
final class Commits {
  private final Delivery delivery;
  private final List<TableSpec> tables;
  private final Targets targets;
  private final Destination destination;
  private final Committer committer;
  private final Tally tally;
  private final List<String> filled = new ArrayList<>();

  private Commits(Delivery delivery, Targets targets) {
    this.delivery = delivery;
    this.tables = delivery.tables();
    this.targets = targets;
    this.destination = targets.destination();
    this.committer = new Committer(tables, delivery.options(), targets, Delivery::warn);
    this.tally = new Tally(tables);
  }

  /** Commits what workers have reported of so many planned units, and says what came of it. */
  static LoadResult commit(Delivery delivery, Iterable<StagedTask> reports, int planned) {
    try (Targets targets = delivery.open()) {
      return new Commits(delivery, targets).commit(reports, planned);
    }
  }

  private LoadResult commit(Iterable<StagedTask> reports, int planned) {
    tally.skipped(delivery.skipped());
    try {
      List<Unit> units = new ArrayList<>();
      for (Unit unit : Unit.assemble(reports, planned)) {
        unit.failures().forEach(tally::failed);
        if (unit.failed()) {
          discard(unit);
        } else {
          units.add(unit);
        }
      }
      checkDeadLetters(units);
      if (delivery.hasBookmarks()) {
        commitInRounds(units);
      } else {
        commitAtOnce(units);
      }
    } catch (FailureException e) {
      tally.error(String.valueOf(e.getMessage()));
      if (!filled.isEmpty() && !delivery.hasBookmarks()) {
        tally.error(
            "Only "
                + String.join(" and ", filled)
                + " got its rows"
                + (delivery.options().replace() ? "" : "; another run would double them"));
      }
    }
    return tally.result(destination.notes());
  }

  /** Each worker has held only its own dead letters against the limit. */
  private void checkDeadLetters(List<Unit> units) {
    long letters =
        units.stream()
            .flatMap(unit -> unit.staged().tables().stream())
            .mapToLong(Staged.Table::rejected)
            .sum();
    long limit = Objects.requireNonNullElse(delivery.options().maxErrors(), Long.MAX_VALUE);
    if (letters > limit) {
      units.forEach(this::discard);
      throw new FailureException(
          letters
              + " bad records are more than --max-errors "
              + limit
              + " allows; nothing was loaded");
    }
  }

  private void commitAtOnce(List<Unit> units) {
    Delivery.limits(destination)
        .check(
            units.stream().mapToLong(Unit::rowBytes).sum(),
            Duration.between(delivery.time(), Instant.now()));
    List<Staged> parts = new ArrayList<>(units.stream().map(Unit::staged).toList());
    parts.add(anchors(parts));
    Staged all = Staged.merge(parts);
    Committer.Outcome outcome =
        commit(new Staged(delivery.id(), all.tables(), all.notes(), all.textBytes()), units);
    if (outcome.loss() != null) {
      throw outcome.loss();
    }
  }

  /** Returns the anchors of the tables that get a commit, and frees the others. */
  private Staged anchors(List<Staged> parts) {
    List<Staged.Table> shares = new ArrayList<>();
    for (List<String> anchor : delivery.anchors()) {
      int table = shares.size();
      boolean needed =
          delivery.options().replace()
              || parts.stream().anyMatch(part -> !part.tables().get(table).handles().isEmpty());
      if (!needed) {
        destination.discard(tables.get(table), anchor);
      }
      shares.add(new Staged.Table(needed ? anchor : List.of(), List.of(), List.of(), 0, 0, 0));
    }
    return new Staged(delivery.id(), shares, Map.of(), 0);
  }

  private void commitInRounds(List<Unit> units) {
    if (!tables.stream().map(destination::identity).toList().equals(delivery.identities())) {
      units.forEach(this::discard);
      throw new FailureException("A table was replaced during the load; run the load again");
    }
    committer.prepare();
    CommitPolicy traits = destination.commitPolicy();
    List<Unit> round = new ArrayList<>();
    long bytes = 0;
    int files = 0;
    for (Unit unit : units) {
      bytes += unit.rowBytes();
      files += unit.inputs().size();
      if (!round.isEmpty() && (bytes > traits.maxBytes() || files > traits.commitFiles())) {
        commitRound(round);
        round.clear();
        bytes = unit.rowBytes();
        files = unit.inputs().size();
      }
      round.add(unit);
    }
    commitRound(round);
  }

  /** Another loader, or an earlier try of this step, may have committed some of the files. */
  private void commitRound(List<Unit> round) {
    String raced = "it was staged with files that another loader has committed";
    Map<String, List<Integer>> lacking = lacking(round);
    List<Unit> units = new ArrayList<>();
    for (Unit unit : round) {
      if (unit.inputs().stream()
          .allMatch(
              in -> lacking.getOrDefault(in.file().id(), List.of()).containsAll(in.tables()))) {
        units.add(unit);
      } else {
        discard(unit);
        leave(unit, lacking, raced);
      }
    }
    if (units.isEmpty()) {
      return;
    }
    Committer.Outcome outcome =
        commit(Staged.merge(units.stream().map(Unit::staged).toList()), units);
    if (!outcome.uncommitted().isEmpty()) {
      String reason = outcome.loss() == null ? raced : String.valueOf(outcome.loss().getMessage());
      Map<String, List<Integer>> left = lacking(units);
      units.forEach(unit -> leave(unit, left, reason));
    }
  }

  private Committer.Outcome commit(Staged staged, List<Unit> units) {
    Committer.Outcome outcome =
        committer.commit(
            staged,
            table -> {
              tally.committed(staged, table);
              filled.add(destination.address(tables.get(table)));
            });
    // The shards of a write are no files, and a read has counted those that it had.
    if (outcome.uncommitted().isEmpty()
        && units.stream().anyMatch(unit -> !unit.inputs().isEmpty())) {
      tally.loaded(staged);
    }
    return outcome;
  }

  /** Asks the bookmarks which tables lack each file now. */
  private Map<String, List<Integer>> lacking(List<Unit> units) {
    Inputs inputs = JobFlags.inputs(delivery.options());
    List<InputFile> files =
        units.stream()
            .flatMap(unit -> unit.inputs().stream())
            .map(in -> inputs.reopen(in.file()))
            .toList();
    return committer.choose(files).stream()
        .collect(Collectors.toMap(task -> task.file().id(), FileTask::tables));
  }

  /** Accounts for the files of a unit that is not committed. */
  private void leave(Unit unit, Map<String, List<Integer>> lacking, String reason) {
    for (Task.Input input : unit.inputs()) {
      ListedFile file = input.file();
      if (lacking.containsKey(file.id())) {
        tally.failed(file.id(), file.name() + ": left for the next run: " + reason);
      } else {
        tally.skipped(1);
      }
    }
  }

  private void discard(Unit unit) {
    String letters = delivery.options().deadLetters();
    for (int table = 0; table < tables.size(); table++) {
      Staged.Table share = unit.staged().tables().get(table);
      destination.discard(tables.get(table), share.handles());
      if (letters != null) {
        share.deadLetters().forEach(targets.folders().apply(letters)::delete);
      }
    }
  }
}
