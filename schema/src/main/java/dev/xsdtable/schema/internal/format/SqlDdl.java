package dev.xsdtable.schema.internal.format;

import static java.util.stream.Collectors.joining;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a table as GoogleSQL. Its name has no dataset, which {@code bq query --dataset_id} gives.
 */
public final class SqlDdl {
  private static final String INDENT = "  ";

  private SqlDdl() {}

  /** Returns the CREATE TABLE statement, with partitioning, clustering and descriptions. */
  public static String write(TableMapping table) {
    List<String> clauses = new ArrayList<>();
    clauses.add(
        "CREATE TABLE " + Sql.name(table.name()) + " (\n" + columns(table.shape(), INDENT) + "\n)");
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
