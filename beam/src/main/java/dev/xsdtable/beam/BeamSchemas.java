package dev.xsdtable.beam;

import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.format.SchemaJson;
import java.util.List;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;

/**
 * Makes Beam schemas of BigQuery's, so that every value stays exact.
 *
 * <table>
 *   <caption>The Beam type of each column type, and the class of its values</caption>
 *   <tr><td>STRING, JSON, GEOGRAPHY, INTERVAL, RANGE<td>STRING<td>{@code String}
 *   <tr><td>BYTES<td>BYTES<td>{@code byte[]}
 *   <tr><td>BOOL, INT64, FLOAT64<td>BOOLEAN, INT64, DOUBLE<td>{@code Boolean}, {@code Long}, {@code Double}
 *   <tr><td>NUMERIC, BIGNUMERIC<td>DECIMAL<td>{@code BigDecimal}
 *   <tr><td>TIMESTAMP<td>{@link SqlTypes#TIMESTAMP}<td>{@code java.time.Instant}, in microseconds
 *   <tr><td>DATETIME, DATE, TIME<td>their {@link SqlTypes}<td>{@code LocalDateTime}, {@code LocalDate}, {@code LocalTime}
 *   <tr><td>RECORD<td>ROW<td>{@code Row}
 *   <tr><td>any REPEATED column<td>ARRAY, never null<td>{@code List}
 * </table>
 */
public final class BeamSchemas {
  private BeamSchemas() {}

  /** Returns the Beam schema of a table's rows, with its columns' order and descriptions. */
  public static Schema of(TableSchema table) {
    return of(table.fields());
  }

  /**
   * Returns the Beam schema for a BigQuery schema file: the array that {@code bq mk} takes, {@code
   * {"fields": …}}, the output of {@code bq show --format=json}, or {@code {"BigQuery Schema": …}}.
   */
  public static Schema fromJson(String json) {
    return of(SchemaJson.read(json, "the schema"));
  }

  private static Schema of(List<Field> columns) {
    return columns.stream().map(BeamSchemas::field).collect(Schema.toSchema());
  }

  private static Schema.Field field(Field column) {
    FieldType type =
        switch (column.mode()) {
          case REQUIRED -> type(column);
          case NULLABLE -> type(column).withNullable(true);
          case REPEATED -> FieldType.array(type(column));
        };
    return Schema.Field.of(column.name(), type).withDescription(column.description());
  }

  private static FieldType type(Field column) {
    return switch (column.type()) {
      case STRING, JSON, GEOGRAPHY, INTERVAL, RANGE -> FieldType.STRING;
      case BYTES -> FieldType.BYTES;
      case BOOL -> FieldType.BOOLEAN;
      case INT64 -> FieldType.INT64;
      case FLOAT64 -> FieldType.DOUBLE;
      case NUMERIC, BIGNUMERIC -> FieldType.DECIMAL;
      case TIMESTAMP -> FieldType.logicalType(SqlTypes.TIMESTAMP);
      case DATETIME -> FieldType.logicalType(SqlTypes.DATETIME);
      case DATE -> FieldType.logicalType(SqlTypes.DATE);
      case TIME -> FieldType.logicalType(SqlTypes.TIME);
      case RECORD -> FieldType.row(of(column.fields()));
    };
  }
}
