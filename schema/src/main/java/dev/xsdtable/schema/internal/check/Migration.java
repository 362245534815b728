package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.format.Sql;
import dev.xsdtable.schema.internal.format.SqlDdl;
import dev.xsdtable.schema.internal.model.Baseline;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Writes the GoogleSQL that takes a table from its baseline to what it is now.
 *
 * <p>The script is safe to run as it is: a statement that would discard data, or that rests on a
 * guess, is commented out. So is the explanation of a change that no statement can make.
 */
public final class Migration {
  /** What {@code SET DATA TYPE} can do. */
  private static final Map<ColumnType, Set<ColumnType>> WIDENINGS =
      Map.of(
          ColumnType.INT64, Set.of(ColumnType.NUMERIC, ColumnType.BIGNUMERIC, ColumnType.FLOAT64),
          ColumnType.NUMERIC, Set.of(ColumnType.BIGNUMERIC, ColumnType.FLOAT64));

  private final TableMapping table;
  private final Baseline baseline;
  private final String alter;
  private final List<String> script = new ArrayList<>();

  private Migration(TableMapping table, Baseline baseline) {
    this.table = table;
    this.baseline = baseline;
    this.alter = "ALTER TABLE " + Sql.name(table.name()) + " ";
  }

  /** Returns the statements and comments in order; none if the table needs no change. */
  public static List<String> statements(TableMapping table, Baseline baseline) {
    Migration migration = new Migration(table, baseline);
    SchemaComparer.compare(table, baseline).findings().forEach(migration::migrate);
    return List.copyOf(migration.script);
  }

  private void migrate(Finding finding) {
    String path = finding.column();
    boolean nested = path.contains(".");
    switch (Rule.of(finding)) {
      case COLUMN_ADDED -> {
        if (nested) {
          comment("The next load adds " + path + "; SQL cannot add a column to a RECORD.");
        } else {
          add(now(path).orElseThrow());
        }
      }
      case COLUMN_RELAXED -> {
        if (nested) {
          comment("The next load makes " + path + " NULLABLE; SQL cannot do so inside a RECORD.");
        } else {
          script.add(relax(path));
        }
      }
      case COLUMN_REMOVED, REQUIRED_COLUMN_NOT_FILLED -> {
        if (nested) {
          comment(
              path
                  + " stays in the table, empty in new rows. If it is REQUIRED, make it NULLABLE with bq update.");
        } else {
          remove(was(path).orElseThrow());
        }
      }
      case COLUMN_TYPE_CHANGED, COLUMN_WOULD_ROUND -> retype(path);
      case COLUMN_MODE_CHANGED -> replace(path);
      case PARTITIONING_CHANGED -> {
        comment(
            "No statement changes the partitioning of a table. Copy it, and put the copy in its place:");
        List<String> clauses = new ArrayList<>(SqlDdl.layout(table));
        clauses.add(0, "CREATE TABLE " + Sql.name(table.name() + "_new"));
        comment(String.join(" ", clauses) + " AS SELECT * FROM " + Sql.name(table.name()) + ";");
      }
      case CLUSTERING_CHANGED ->
          comment(
              "No statement changes the clustering of a table. Use bq update --clustering_fields.");
      default -> {}
    }
  }

  private void add(Column column) {
    Column added =
        column.mode() == Mode.REQUIRED ? column.toBuilder().mode(Mode.NULLABLE).build() : column;
    script.add(alter + "ADD COLUMN IF NOT EXISTS " + SqlDdl.definition(added) + ";");
  }

  private void remove(Baseline.Entry gone) {
    List<Column> successors =
        table.shape().columns().stream()
            .filter(column -> was(column.name()).isEmpty() && column.type() == gone.type())
            .filter(column -> (column.mode() == Mode.REPEATED) == (gone.mode() == Mode.REPEATED))
            .toList();
    if (gone.mode() == Mode.REQUIRED) {
      script.add(relax(gone.name()));
    }
    if (successors.size() == 1) {
      String successor = successors.get(0).name();
      comment(
          "If "
              + successor
              + " is the new name of "
              + gone.name()
              + ", this keeps the values together:");
      comment(rename(gone.name(), successor));
    }
    comment(gone.name() + " can stay, empty in new rows. This would discard it and its values:");
    comment(alter + "DROP COLUMN " + Sql.name(gone.name()) + ";");
  }

  private void retype(String path) {
    ColumnType from = was(path).map(Baseline.Entry::type).orElse(ColumnType.RECORD);
    ColumnType to = now(path).map(Column::type).orElse(ColumnType.RECORD);
    boolean repeated =
        was(path).filter(entry -> entry.mode() == Mode.REPEATED).isPresent()
            || now(path).filter(column -> column.mode() == Mode.REPEATED).isPresent();
    boolean unparameterized = from == to && to != ColumnType.RECORD;
    if (repeated || !(unparameterized || WIDENINGS.getOrDefault(from, Set.of()).contains(to))) {
      replace(path);
      return;
    }
    String statement = alter + "ALTER COLUMN " + Sql.name(path) + " SET DATA TYPE " + to + ";";
    if (to == ColumnType.FLOAT64) {
      comment("This would round the values of " + path + " that have more than 15 digits:");
      comment(statement);
    } else {
      script.add(statement);
    }
  }

  /** Moves the old values aside, where a column cannot be converted in place. */
  private void replace(String path) {
    Optional<Baseline.Entry> was = was(path);
    if (was.isEmpty()) {
      comment(
          path + " is inside a RECORD. Copy the table with CREATE TABLE AS SELECT to convert it.");
      return;
    }
    String aside = path + "_old";
    String rename = Sql.comment(rename(path, aside));
    if (!script.contains(rename)) {
      comment(
          "No statement converts "
              + path
              + ". This would keep its values aside, for the next load to add it anew:");
      if (was.get().mode() == Mode.REQUIRED) {
        comment(relax(path));
      }
      script.add(rename);
    }
  }

  private String relax(String column) {
    return alter + "ALTER COLUMN " + Sql.name(column) + " DROP NOT NULL;";
  }

  private String rename(String from, String to) {
    return alter + "RENAME COLUMN " + Sql.name(from) + " TO " + Sql.name(to) + ";";
  }

  private void comment(String text) {
    script.add(Sql.comment(text));
  }

  private Optional<Column> now(String name) {
    return table.shape().columns().stream()
        .filter(column -> column.name().equalsIgnoreCase(name))
        .findFirst();
  }

  private Optional<Baseline.Entry> was(String name) {
    return baseline.columns().stream()
        .filter(entry -> entry.name().equalsIgnoreCase(name))
        .findFirst();
  }
}
