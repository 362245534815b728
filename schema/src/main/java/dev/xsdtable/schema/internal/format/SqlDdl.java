package dev.xsdtable.schema.internal.format;

import static java.util.stream.Collectors.joining;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a table as GoogleSQL. */
public final class SqlDdl {
  private static final String INDENT = "  ";

  private SqlDdl() {}

  /**
   * Where a table is created.
   *
   * @param prefix the SQL that stands before the table's name
   */
  public record Dataset(String prefix) {
    /** Leaves the dataset to whoever runs the SQL, as with {@code bq query --dataset_id}. */
    public static final Dataset NONE = new Dataset("");

    /** A project may be scoped by a domain, as in {@code example.com:shop}. */
    private static final Pattern FORM = Pattern.compile("(?:([a-z][a-z0-9.:-]*)[.:])?(\\w+)");

    /** Reads {@code dataset}, {@code project.dataset} or {@code project:dataset}. */
    public static Dataset of(@Nullable String name) {
      if (name == null) {
        return NONE;
      }
      Matcher parts = FORM.matcher(name);
      if (!parts.matches()) {
        throw new UsageException(
            "The dataset \"" + name + "\" is not like sales, or my-project.sales");
      }
      String project = parts.group(1) == null ? "" : Sql.name(parts.group(1)) + ".";
      return new Dataset(project + Sql.name(parts.group(2)) + ".");
    }
  }

  /** Returns the CREATE TABLE statement for a table in no particular dataset. */
  public static String write(TableMapping table) {
    return write(table, Dataset.NONE);
  }

  /** Returns the CREATE TABLE statement, with partitioning, clustering and descriptions. */
  public static String write(TableMapping table, Dataset dataset) {
    List<String> clauses = new ArrayList<>();
    clauses.add(
        "CREATE TABLE "
            + dataset.prefix()
            + Sql.name(table.name())
            + " (\n"
            + columns(table.shape(), INDENT)
            + "\n)");
    clauses.addAll(layout(table));
    if (!table.description().isEmpty()) {
      clauses.add(options(table.description()));
    }
    return String.join("\n", clauses) + ";\n";
  }

  /** Returns the PARTITION BY and CLUSTER BY clauses that the table has. */
  public static List<String> layout(TableMapping table) {
    List<String> clauses = new ArrayList<>();
    if (table.partitioning() != null) {
      clauses.add("PARTITION BY " + partitionExpression(table.partitioning(), table.shape()));
    }
    if (!table.clustering().isEmpty()) {
      clauses.add(
          "CLUSTER BY " + table.clustering().stream().map(Sql::name).collect(joining(", ")));
    }
    return clauses;
  }

  /** Returns one column's name, type, constraint and description. */
  public static String definition(Column column) {
    return definition(column, "");
  }

  private static String definition(Column column, String indent) {
    String type =
        column.content() instanceof Content.Nested nested
            ? "STRUCT<\n" + columns(nested.shape(), indent + INDENT) + "\n" + indent + ">"
            : Sql.scalarType(column.toField());
    return Sql.name(column.name())
        + " "
        + (column.mode() == Mode.REPEATED ? "ARRAY<" + type + ">" : type)
        + (column.mode() == Mode.REQUIRED ? " NOT NULL" : "")
        + (column.description().isEmpty() ? "" : " " + options(column.description()));
  }

  private static String columns(Shape shape, String indent) {
    return shape.columns().stream()
        .map(column -> remark(column, indent) + indent + definition(column, indent))
        .collect(joining(",\n"));
  }

  private static String remark(Column column, String indent) {
    return JsonReasons.of(column)
        .map(
            reason ->
                indent + Sql.comment(column.name() + " is JSON because " + reason + ".") + "\n")
        .orElse("");
  }

  private static String options(String description) {
    return "OPTIONS (description = " + Sql.string(description) + ")";
  }

  private static String partitionExpression(Partitioning partitioning, Shape shape) {
    ColumnType type =
        shape.columns().stream()
            .filter(column -> column.name().equalsIgnoreCase(partitioning.column()))
            .map(Column::type)
            .findFirst()
            .orElse(ColumnType.TIMESTAMP);
    String column = Sql.name(partitioning.column());
    return type == ColumnType.DATE && partitioning.unit() == Partitioning.Unit.DAY
        ? column
        : type + "_TRUNC(" + column + ", " + partitioning.unit() + ")";
  }
}
