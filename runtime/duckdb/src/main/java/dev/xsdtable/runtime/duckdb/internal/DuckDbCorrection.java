package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.runtime.internal.destination.Correction;
import dev.xsdtable.runtime.internal.destination.Corrector;
import dev.xsdtable.runtime.internal.destination.Removal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The statements of a correction. They run in one transaction, so linked tables change together.
 */
final class DuckDbCorrection {
  private final DuckDbFile file;
  private final DuckDbStaging staging;
  private final List<Correction.Step> steps;

  DuckDbCorrection(DuckDbFile file, DuckDbStaging staging, Correction correction) {
    this.staging = staging;
    this.file = file;
    this.steps = correction.steps();
  }

  /** The staged rows are read several times and put in order, so they get tables meanwhile. */
  List<Correction.Change> run() throws SQLException {
    List<Correction.Step> withRows =
        steps.stream().filter(step -> !step.handles().isEmpty()).toList();
    for (Correction.Step step : withRows) {
      file.execute(
          "CREATE TABLE " + stage(step) + " AS " + staging.rows(step.table(), step.handles()));
    }
    List<Correction.Change> changes = replace();
    for (Correction.Step step : withRows) {
      file.execute("DROP TABLE " + stage(step));
    }
    return changes;
  }

  /** Children go first, while their parents still show which they are; and come last. */
  private List<Correction.Change> replace() throws SQLException {
    long[] deleted = new long[steps.size()];
    for (int i = steps.size() - 1; i >= 0; i--) {
      Correction.Step step = steps.get(i);
      Removal removal = step.removal();
      deleted[i] =
          file.update(
              "DELETE FROM " + table(step) + " AS t WHERE " + isReplaced(step),
              removal.by() == Removal.By.FILE ? List.of(removal.files()) : List.of());
    }
    List<Correction.Change> changes = new ArrayList<>();
    for (Correction.Step step : steps) {
      changes.add(
          new Correction.Change(
              deleted[changes.size()], step.handles().isEmpty() ? 0 : insert(step)));
    }
    return changes;
  }

  /** Returns the condition on a row {@code t} of the step's table. */
  private String isReplaced(Correction.Step step) {
    return switch (step.removal().by()) {
      // The equality makes it a hash join.
      case FILE ->
          "EXISTS (FROM unnest(?::VARCHAR[]) AS f(name) WHERE split_part(t._file, '!', 1) = split_part(f.name, '!', 1)"
              + " AND starts_with(t._file || '!', f.name || '!'))";
      case KEY ->
          step.handles().isEmpty()
              ? "false"
              : "EXISTS (FROM " + stage(step) + " AS s WHERE " + sameKey(step) + ")";
      case PARENT ->
          "t._parent_id IN (SELECT t._id FROM "
              + table(parent(step))
              + " AS t WHERE "
              + isReplaced(parent(step))
              + ")";
    };
  }

  private long insert(Correction.Step step) throws SQLException {
    String key =
        step.removal().key().stream().map(DuckDbTypes::quote).collect(Collectors.joining(", "));
    String kept =
        switch (step.removal().by()) {
          case FILE -> "";
          case KEY ->
              "ANTI JOIN (SELECT %1$s, max(%2$s) AS %2$s FROM %3$s GROUP BY %1$s) AS t ON %4$s AND s.%2$s < t.%2$s"
                  .formatted(key, Corrector.TURN, stage(step), sameKey(step));
          case PARENT -> "SEMI JOIN " + table(parent(step)) + " AS t ON s._parent_id = t._id";
        };
    return file.update(
        "INSERT INTO %s BY NAME SELECT s.* EXCLUDE (%s) FROM %s AS s %s%s"
            .formatted(
                table(step),
                Corrector.TURN,
                stage(step),
                kept,
                kept.isEmpty() ? "" : " ORDER BY s.rowid"),
        List.of());
  }

  private static String sameKey(Correction.Step step) {
    return step.removal().key().stream()
        .map(DuckDbTypes::quote)
        .map(column -> "s." + column + " = t." + column)
        .collect(Collectors.joining(" AND "));
  }

  private Correction.Step parent(Correction.Step step) {
    return steps.get(step.removal().parent());
  }

  private String table(Correction.Step step) {
    return new DuckDbTable(file, step.table()).sql();
  }

  private String stage(Correction.Step step) {
    return DuckDbFile.OURS + ".correction_" + steps.indexOf(step);
  }
}
