package dev.xsdtable.runtime.parquet.internal;

import static org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit.MICROS;
import static org.apache.parquet.schema.LogicalTypeAnnotation.dateType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.decimalType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.jsonType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timeType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import dev.xsdtable.runtime.internal.destination.NarrowDecimals;
import dev.xsdtable.runtime.internal.row.wire.Decimals;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.List;
import java.util.Map;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;

/** A table's columns as Parquet types. Immutable. */
final class ParquetSchema {
  /** Enough for 38 digits. */
  static final int DECIMAL_BYTES = 16;

  private final List<Field> fields;
  private final MessageType type;

  ParquetSchema(TableSpec table) {
    fields = table.schema().fields().stream().map(field -> asFilled(field, table)).toList();
    type = new MessageType(table.name(), members(fields));
  }

  /** A file has no default values, so a column that counts on one may be NULL. */
  private static Field asFilled(Field field, TableSpec table) {
    boolean hasDefault =
        table.unfilled().contains(field.name()) || table.defaults().containsKey(field.name());
    return hasDefault && field.mode() == Mode.REQUIRED
        ? Field.of(field.name(), field.type(), Mode.NULLABLE, field.fields().toArray(Field[]::new))
        : field;
  }

  List<Field> fields() {
    return fields;
  }

  MessageType type() {
    return type;
  }

  /** Returns the key-value metadata of each file. */
  Map<String, String> metadata() {
    return SparkSchema.metadata(fields);
  }

  private static List<Type> members(List<Field> fields) {
    return fields.stream().map(ParquetSchema::member).toList();
  }

  private static Type member(Field field) {
    return switch (field.mode()) {
      case REQUIRED -> value(field, field.name(), Repetition.REQUIRED);
      case NULLABLE -> value(field, field.name(), Repetition.OPTIONAL);
      case REPEATED ->
          Types.requiredList()
              .element(value(field, "element", Repetition.REQUIRED))
              .named(field.name());
    };
  }

  private static Type value(Field field, String name, Repetition repetition) {
    return switch (field.type()) {
      case RECORD -> new GroupType(repetition, name, members(field.fields()));
      case BOOL -> Types.primitive(BOOLEAN, repetition).named(name);
      case INT64 -> Types.primitive(INT64, repetition).named(name);
      case FLOAT64 -> Types.primitive(DOUBLE, repetition).named(name);
      case NUMERIC, BIGNUMERIC ->
          Types.primitive(FIXED_LEN_BYTE_ARRAY, repetition)
              .length(DECIMAL_BYTES)
              .as(decimalType(scale(field.type()), NarrowDecimals.PRECISION))
              .named(name);
      case TIMESTAMP, DATETIME ->
          Types.primitive(INT64, repetition)
              .as(timestampType(field.type() == ColumnType.TIMESTAMP, MICROS))
              .named(name);
      case DATE -> Types.primitive(INT32, repetition).as(dateType()).named(name);
      case TIME -> Types.primitive(INT64, repetition).as(timeType(false, MICROS)).named(name);
      case BYTES -> Types.primitive(BINARY, repetition).named(name);
      case JSON -> Types.primitive(BINARY, repetition).as(jsonType()).named(name);
      case STRING, GEOGRAPHY, INTERVAL, RANGE ->
          Types.primitive(BINARY, repetition).as(stringType()).named(name);
    };
  }

  /** Returns the digits after the point with which a decimal type is stored. */
  static int scale(ColumnType type) {
    return type == ColumnType.BIGNUMERIC ? NarrowDecimals.SCALE : Decimals.scale(type);
  }
}
