package dev.xsdtable.testing.internal.write;

import com.google.cloud.bigquery.storage.v1.TableFieldSchema;
import com.google.cloud.bigquery.storage.v1.TableSchema;
import com.google.protobuf.Timestamp;
import dev.xsdtable.testing.internal.rows.Column;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Times and schemas in the Write API's own messages. */
final class Messages {
  private Messages() {}

  static Timestamp timestamp(Instant time) {
    Instant micros = time.truncatedTo(ChronoUnit.MICROS);
    return Timestamp.newBuilder()
        .setSeconds(micros.getEpochSecond())
        .setNanos(micros.getNano())
        .build();
  }

  static TableSchema schema(List<Column> columns) {
    return TableSchema.newBuilder().addAllFields(fields(columns)).build();
  }

  private static List<TableFieldSchema> fields(List<Column> columns) {
    return columns.stream().map(Messages::field).toList();
  }

  private static TableFieldSchema field(Column column) {
    TableFieldSchema.Type type =
        switch (column.type()) {
          case FLOAT64 -> TableFieldSchema.Type.DOUBLE;
          case RECORD -> TableFieldSchema.Type.STRUCT;
          default -> TableFieldSchema.Type.valueOf(column.type().name());
        };
    return TableFieldSchema.newBuilder()
        .setName(column.name())
        .setType(type)
        .setMode(TableFieldSchema.Mode.valueOf(column.mode().name()))
        .setDefaultValueExpression(column.defaultSql())
        .setMaxLength(column.maxLength())
        .setPrecision(column.precision())
        .setScale(column.precision() > 0 ? column.scale() : 0)
        .addAllFields(fields(column.fields()))
        .build();
  }
}
