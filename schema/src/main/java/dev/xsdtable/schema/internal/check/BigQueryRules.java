package dev.xsdtable.schema.internal.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Finds what BigQuery would refuse when the table is created. */
public final class BigQueryRules {
  /** The most columns of a table, RECORDs included. */
  public static final int MAX_COLUMNS = 10_000;

  /** The most names in a column's path. */
  public static final int MAX_DEPTH = 15;

  /** The most characters in a column's name. */
  public static final int MAX_NAME_LENGTH = 300;

  private static final int MAX_TABLE_NAME_BYTES = 1024;
  private static final int MAX_CLUSTER_COLUMNS = 4;
  private static final List<String> RESERVED_PREFIXES =
      List.of(
          "_TABLE_",
          "_FILE_",
          "_PARTITION",
          "_ROW_TIMESTAMP",
          "__ROOT__",
          "_COLIDENTIFIER",
          "_CHANGE_SEQUENCE_NUMBER",
          "_CHANGE_TYPE",
          "_CHANGE_TIMESTAMP");

  /** BigQuery's flexible names, which a table that is followed may have. */
  private static final Pattern COLUMN_NAME =
      Pattern.compile("[\\p{L}\\p{N}\\p{Pc}\\p{Pd}\\p{M}\\s&%=+:'<>#|]+");

  private static final Pattern TABLE_NAME =
      Pattern.compile("[\\p{L}\\p{N}\\p{Pc}\\p{Pd}\\p{M}\\p{Zs}]+");
  private static final Set<ColumnType> PARTITION_TYPES =
      EnumSet.of(ColumnType.DATE, ColumnType.DATETIME, ColumnType.TIMESTAMP);
  private static final Set<ColumnType> UNCLUSTERED_TYPES =
      EnumSet.of(
          ColumnType.FLOAT64,
          ColumnType.TIME,
          ColumnType.BYTES,
          ColumnType.JSON,
          ColumnType.RECORD,
          ColumnType.INTERVAL);

  private final TableMapping table;
  private final List<PlacedColumn> columns;
  private final List<Finding> findings = new ArrayList<>();

  private BigQueryRules(TableMapping table) {
    this.table = table;
    this.columns = PlacedColumn.allOf(table);
  }

  static List<Finding> check(TableMapping table) {
    BigQueryRules rules = new BigQueryRules(table);
    rules.checkTable();
    rules.checkColumns();
    if (table.partitioning() != null) {
      rules.checkPartitioning(table.partitioning());
    }
    rules.checkClustering();
    return rules.findings;
  }

  /** Returns the prefix that BigQuery keeps for itself, if the name starts with one. */
  public static Optional<String> reservedPrefix(String name) {
    return RESERVED_PREFIXES.stream()
        .filter(prefix -> name.regionMatches(true, 0, prefix, 0, prefix.length()))
        .findFirst();
  }

  /** Returns whether a column may have this name, unless it has a {@link #reservedPrefix}. */
  public static boolean isColumnName(String name) {
    return COLUMN_NAME.matcher(name).matches()
        && name.codePointCount(0, name.length()) <= MAX_NAME_LENGTH;
  }

  private void checkTable() {
    String name = table.name();
    if (!TABLE_NAME.matcher(name).matches() || name.getBytes(UTF_8).length > MAX_TABLE_NAME_BYTES) {
      report(
          Rule.TABLE_NAME,
          "",
          "\""
              + name
              + "\" cannot name a table. Use up to 1,024 bytes of letters, digits, underscores, dashes and spaces.");
    }
    if (columns.isEmpty()) {
      report(
          Rule.NO_COLUMNS,
          "",
          name + " has no columns. Choose a row element that has content, or exclude less.");
    }
    if (columns.size() > MAX_COLUMNS) {
      report(
          Rule.TOO_WIDE,
          "",
          name
              + " has "
              + columns.size()
              + " columns, and BigQuery allows "
              + MAX_COLUMNS
              + ". Lower --max-columns, or exclude what you do not need.");
    }
  }

  private void checkColumns() {
    Set<String> paths = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (PlacedColumn placed : columns) {
      String name = placed.column().name();
      if (!isColumnName(name)) {
        report(
            Rule.COLUMN_NAME,
            placed,
            "is not a name that BigQuery allows. Use up to "
                + MAX_NAME_LENGTH
                + " letters, digits and underscores.");
      }
      reservedPrefix(name)
          .ifPresent(
              prefix ->
                  report(
                      Rule.RESERVED_PREFIX,
                      placed,
                      "starts with "
                          + prefix
                          + ", which BigQuery reserves. Give the column another name."));
      if (!paths.add(placed.path())) {
        report(
            Rule.DUPLICATE_COLUMN,
            placed,
            "is the name of two columns, since BigQuery ignores letter case. Rename or exclude one.");
      }
      if (placed.column().content() instanceof Content.Nested nested) {
        if (nested.shape().columns().isEmpty()) {
          report(
              Rule.NO_COLUMNS,
              placed,
              "is a RECORD with no columns, which BigQuery refuses. Exclude it whole.");
        } else if (placed.depth() == MAX_DEPTH) {
          report(
              Rule.TOO_DEEP,
              placed,
              "has columns below BigQuery's "
                  + MAX_DEPTH
                  + " levels. Hold it as JSON, or exclude it.");
        }
      }
    }
  }

  private void checkPartitioning(Partitioning partitioning) {
    Optional<PlacedColumn> found =
        layoutColumn("--partition-by", partitioning.column(), Rule.PARTITION_COLUMN);
    if (found.isEmpty()) {
      return;
    }
    ColumnType type = found.get().column().type();
    if (!PARTITION_TYPES.contains(type)) {
      report(
          Rule.PARTITION_COLUMN,
          found.get(),
          "is "
              + type
              + ", and --partition-by needs a DATE, DATETIME or TIMESTAMP. Choose another column, or change its type.");
    } else if (type == ColumnType.DATE && partitioning.unit() == Partitioning.Unit.HOUR) {
      report(
          Rule.PARTITION_COLUMN,
          found.get(),
          "is a DATE, which has no hours. Partition by DAY, MONTH or YEAR.");
    }
  }

  private void checkClustering() {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : table.clustering()) {
      boolean first = seen.add(name);
      Optional<PlacedColumn> found = layoutColumn("--cluster-by", name, Rule.CLUSTER_COLUMN);
      if (found.isEmpty()) {
        continue;
      }
      ColumnType type = found.get().column().type();
      if (!first) {
        report(Rule.CLUSTER_COLUMN, found.get(), "stands twice in --cluster-by. Name it once.");
      } else if (UNCLUSTERED_TYPES.contains(type)) {
        report(
            Rule.CLUSTER_COLUMN,
            found.get(),
            "is " + type + ", by which BigQuery cannot cluster. Choose another column.");
      } else if (seen.size() > MAX_CLUSTER_COLUMNS) {
        report(
            Rule.CLUSTER_COLUMN,
            found.get(),
            "is one too many: BigQuery clusters by up to "
                + MAX_CLUSTER_COLUMNS
                + " columns. Leave it out of --cluster-by.");
      }
    }
  }

  /** Returns the column that a setting names, or reports why the setting cannot have it. */
  private Optional<PlacedColumn> layoutColumn(String setting, String name, Rule rule) {
    Optional<PlacedColumn> found =
        columns.stream()
            .filter(column -> column.path().equalsIgnoreCase(name))
            .findFirst()
            .or(
                () ->
                    columns.stream()
                        .filter(column -> column.depth() > 1 && column.xmlPath().equals(name))
                        .findFirst());
    if (found.isEmpty()) {
      report(
          Rule.NO_SUCH_COLUMN,
          name,
          setting
              + " "
              + name
              + ": "
              + table.name()
              + " has no such column."
              + Suggestions.didYouMean(name, columns.stream().map(PlacedColumn::path).toList()));
    } else if (found.get().depth() > 1 || found.get().column().mode() == Mode.REPEATED) {
      report(
          rule,
          found.get(),
          "is "
              + (found.get().depth() > 1 ? "inside a RECORD" : "REPEATED")
              + ", and "
              + setting
              + " needs a top-level column with one value. "
              + (isSingle(found.get())
                  ? "Copy it to one with --column NAME="
                      + found.get().xmlPath()
                      + ", and name that."
                  : "Choose another column."));
      return Optional.empty();
    }
    return found;
  }

  /** Returns whether neither a column nor any RECORD round it repeats. */
  private boolean isSingle(PlacedColumn placed) {
    return columns.stream()
        .filter(other -> (placed.path() + ".").startsWith(other.path() + "."))
        .noneMatch(other -> other.column().mode() == Mode.REPEATED);
  }

  private void report(Rule rule, String column, String message) {
    findings.add(rule.finding(table.location(), table.name(), column, message));
  }

  private void report(Rule rule, PlacedColumn placed, String predicate) {
    Column column = placed.column();
    Location at = column.location().file().isEmpty() ? table.location() : column.location();
    findings.add(
        rule.finding(
            at, table.name(), placed.path(), table.name() + "." + placed.path() + " " + predicate));
  }
}
