package dev.xsdtable.runtime.parquet.internal;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.xsdtable.runtime.internal.destination.NarrowDecimals;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Spark 3 has no TIME type, and refuses a whole file for one such column. It prefers a schema in
 * the file's metadata, though, and there a TIME is declared as its microseconds since midnight.
 */
final class SparkSchema {
  private static final String KEY = "org.apache.spark.sql.parquet.row.metadata";

  private SparkSchema() {}

  /** Returns the metadata that Spark needs to read these columns; usually none. */
  static Map<String, String> metadata(List<Field> fields) {
    return hasTime(fields) ? Map.of(KEY, struct(fields)) : Map.of();
  }

  private static boolean hasTime(List<Field> fields) {
    return fields.stream()
        .anyMatch(field -> field.type() == ColumnType.TIME || hasTime(field.fields()));
  }

  private static String struct(List<Field> fields) {
    return fields.stream()
        .map(SparkSchema::member)
        .collect(Collectors.joining(",", "{\"type\":\"struct\",\"fields\":[", "]}"));
  }

  private static String member(Field field) {
    String type =
        field.mode() == Mode.REPEATED
            ? "{\"type\":\"array\",\"elementType\":" + value(field) + ",\"containsNull\":false}"
            : value(field);
    return ("{\"name\":" + quote(field.name()) + ",\"type\":" + type)
        + (",\"nullable\":" + (field.mode() == Mode.NULLABLE) + ",\"metadata\":{}}");
  }

  private static String value(Field field) {
    return switch (field.type()) {
      case RECORD -> struct(field.fields());
      case BOOL -> quote("boolean");
      case INT64, TIME -> quote("long");
      case FLOAT64 -> quote("double");
      case NUMERIC, BIGNUMERIC ->
          quote(
              "decimal("
                  + NarrowDecimals.PRECISION
                  + ","
                  + ParquetSchema.scale(field.type())
                  + ")");
      case TIMESTAMP -> quote("timestamp");
      case DATETIME -> quote("timestamp_ntz");
      case DATE -> quote("date");
      case BYTES -> quote("binary");
      case STRING, JSON, GEOGRAPHY, INTERVAL, RANGE -> quote("string");
    };
  }

  private static String quote(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
