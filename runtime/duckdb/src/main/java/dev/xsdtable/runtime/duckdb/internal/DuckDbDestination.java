package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.destination.Commit;
import dev.xsdtable.runtime.internal.destination.CommitPolicy;
import dev.xsdtable.runtime.internal.destination.CommitRefusedException;
import dev.xsdtable.runtime.internal.destination.Correction;
import dev.xsdtable.runtime.internal.destination.Corrector;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.LiveTables;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.destination.StageLostException;
import dev.xsdtable.runtime.internal.destination.Stamp;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tables in a DuckDB file. A commit is one transaction that moves the staged rows into the table
 * and logs its own id, so the file itself says whether it was made.
 */
final class DuckDbDestination implements Destination, Corrector {
  /** The staged rows of one table. */
  private record Staged(TableSpec table, List<String> handles) {}

  private final Path path;

  private final LoadRequest request;
  private final Consumer<String> warnings;

  private final Notes notes = new Notes();
  private @Nullable DuckDbFile file;
  private @Nullable DuckDbStaging staging;

  /** Opens nothing yet. */
  DuckDbDestination(Path path, LoadRequest request, Consumer<String> warnings) {

    if (path.toAbsolutePath().toString().contains(";")) {
      throw new UsageException(
          path
              + ": DuckDB's driver reads what follows a semicolon as options; choose another path");
    }
    this.path = path;

    this.request = request;
    this.warnings = warnings;
  }

  @Override
  public CommitPolicy commitPolicy() {
    return CommitPolicy.LOCAL;
  }

  @Override
  public String address(TableSpec table) {
    return "duckdb:" + path.toAbsolutePath().normalize() + ":" + table.name();
  }

  @Override
  public synchronized void prepare(List<TableSpec> tables) {
    file()
        .transaction(
            () -> {
              LiveTables existing = new LiveTables(request);
              for (TableSpec spec : tables) {
                DuckDbTable table = new DuckDbTable(file(), spec);
                TableSpec live = table.live().orElse(null);
                if (live == null) {
                  table.create();
                } else {
                  TableSchema merged = existing.compare(table.spec(), live).orElse(live.schema());
                  table.alter(live.schema().fields(), merged.fields());
                }
              }
              // A refusal rolls the changes back.
              existing.approve(warnings);
            });
  }

  @Override
  public synchronized String identity(TableSpec table) {
    try {
      return new DuckDbTable(file(), table).identity();
    } catch (SQLException e) {
      throw file().failure(e);
    }
  }

  @Override
  public synchronized Stage stage(TableSpec table) {
    return staging().stage(table);
  }

  @Override
  public Stage stage(TableSpec table, @Nullable String shared) {
    return stage(Stamp.after(table, TURN).table());
  }

  @Override
  public synchronized void commit(TableSpec spec, Commit commit) {
    once(commit.id(), List.of(new Staged(spec, commit.handles())), () -> move(commit, spec));
  }

  @Override
  public synchronized List<Correction.Change> apply(Correction correction) {
    List<Correction.Change> changes = new ArrayList<>();
    once(
        correction.id(),
        correction.steps().stream().map(step -> new Staged(step.table(), step.handles())).toList(),
        () -> changes.addAll(new DuckDbCorrection(file(), staging(), correction).run()));
    return changes;
  }

  /** Does the work of a commit in one transaction, unless the log has it, and frees its stages. */
  private void once(String id, List<Staged> all, DuckDbFile.Work work) {
    DuckDbFile database = file();
    String log = DuckDbFile.OURS + ".commits";
    String table = all.get(0).table().name();
    Notes lost = new Notes();
    database.transaction(
        () -> {
          if (database
              .first("SELECT id FROM " + log + " WHERE table_name = ? AND id = ?", table, id)
              .isPresent()) {
            return;
          }
          for (Staged staged : all) {
            lost.addAll(
                staging()
                    .find(staged.table(), staged.handles())
                    .orElseThrow(
                        () ->
                            new StageLostException(
                                address(staged.table()) + ": staged rows are gone")));
          }
          try {
            work.run();
          } catch (SQLException e) {
            // A failure here, such as a constraint of the user's, is certain: it is rolled back.
            throw new CommitRefusedException(String.valueOf(database.failure(e).getMessage()), e);
          }
          database.execute("INSERT INTO " + log + " VALUES (?, ?)", table, id);
        });
    notes.addAll(lost);
    all.forEach(staged -> discard(staged.table(), staged.handles()));
  }

  private void move(Commit commit, TableSpec spec) throws SQLException {
    DuckDbTable table = new DuckDbTable(file(), spec);
    if (commit.replaces()) {
      table.clear();
    }
    // By name, since the table may have other columns, or have gained some since.
    file()
        .execute(
            "INSERT INTO " + table.sql() + " BY NAME " + staging().rows(spec, commit.handles()));
  }

  @Override
  public Corrector corrector() {
    return this;
  }

  @Override
  public long countRows(TableSpec table) {
    return Long.parseLong(values("SELECT count(*) FROM " + sqlName(table)).get(0));
  }

  @Override
  public void localFiles(TableSpec table, Consumer<String> names) {
    values("SELECT DISTINCT _file FROM " + sqlName(table) + " WHERE strpos(_file, '://') = 0")
        .forEach(names);
  }

  @Override
  public void filesLoadedAt(TableSpec table, Instant time, Consumer<String> names) {
    values(
            "SELECT DISTINCT _file FROM "
                + sqlName(table)
                + " WHERE epoch_us(_loaded_at) = "
                + ChronoUnit.MICROS.between(Instant.EPOCH, time))
        .forEach(names);
  }

  private synchronized List<String> values(String query) {
    try {
      return file().query(query).stream().map(row -> row.get(0)).toList();
    } catch (SQLException e) {
      throw file().failure(e);
    }
  }

  @Override
  public synchronized String sqlName(TableSpec table) {
    return new DuckDbTable(file(), table).sql();
  }

  @Override
  public String sqlText(String text) {
    return DuckDbTypes.literal(text);
  }

  @Override
  public synchronized void discard(TableSpec table, List<String> handles) {
    try {
      staging().drop(table, handles);
    } catch (SQLException e) {
      warnings.accept("staged rows stay until the next load: " + file().failure(e).getMessage());
    }
  }

  /** DuckDB admits one process at a time, so whatever is staged now belongs to a dead one. */
  @Override
  public synchronized void sweep(TableSpec table) {
    file().transaction(() -> staging().sweep(table));
  }

  @Override
  public synchronized Notes notes() {
    return notes;
  }

  @Override
  public synchronized void close() {
    if (staging != null) {
      staging.close();
    }
    if (file != null) {
      file.close();
    }
  }

  private DuckDbFile file() {
    if (file == null) {
      file = DuckDbFile.open(path);
    }
    return file;
  }

  private DuckDbStaging staging() {
    if (staging == null) {
      staging = new DuckDbStaging(file(), path, request);
    }
    return staging;
  }
}
