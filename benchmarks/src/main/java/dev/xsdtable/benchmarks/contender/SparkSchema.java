package dev.xsdtable.benchmarks.contender;

import static java.util.stream.Collectors.joining;

import dev.xsdtable.benchmarks.data.Workload;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;

/** Gives Spark a workload's types, which saves it a pass to infer them. It has no context. */
public final class SparkSchema {
  private SparkSchema() {}

  /** Returns the row's type in Spark's DDL. */
  public static String of(Workload workload) {
    return struct(workload.table().table().shape());
  }

  private static String struct(Shape shape) {
    return shape.columns().stream()
        .filter(column -> column.source() != Source.CONTEXT_ELEMENT)
        .map(SparkSchema::field)
        .collect(joining(",", "STRUCT<", ">"));
  }

  private static String field(Column column) {
    String name =
        switch (column.source()) {
          case ATTRIBUTE -> "_" + column.name();
          case TEXT -> "_VALUE";
          default -> column.name();
        };
    String type =
        column.content() instanceof Content.Nested nested ? struct(nested.shape()) : scalar(column);
    return name + ":" + (column.mode() == Mode.REPEATED ? "ARRAY<" + type + ">" : type);
  }

  private static String scalar(Column column) {
    return switch (column.type()) {
      case BOOL -> "BOOLEAN";
      case INT64 -> "BIGINT";
      case FLOAT64 -> "DOUBLE";
      case NUMERIC, BIGNUMERIC -> "DECIMAL(18,2)";
      default -> column.type().name();
    };
  }
}
