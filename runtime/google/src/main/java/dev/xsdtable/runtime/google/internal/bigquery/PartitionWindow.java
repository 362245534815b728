package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.cloud.bigquery.storage.v1.CivilTimeEncoder;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TableSchema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The dates that can be streamed into a partitioned table. The service is the judge of them: this
 * only finds the rows at fault in a request that it has refused without naming any.
 *
 * @param field the number of the partitioning column's field
 * @param type its type
 */
record PartitionWindow(int field, ColumnType type) {
  /** The service may count ten years as 3,650 days, and its day may not be ours. */
  private static final int MARGIN_DAYS = 4;

  /** Returns the window on a column, or null if the rows lack it. */
  static @Nullable PartitionWindow of(TableSchema schema, String column) {
    List<Field> fields = schema.fields();
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).name().equalsIgnoreCase(column)) {
        return new PartitionWindow(i + 1, fields.get(i).type());
      }
    }
    return null;
  }

  /** Returns whether a row's date lies outside the window, or too near its edge to tell. */
  boolean excludes(RowBatch rows, int row) {
    LocalDate date =
        date(
            CodedInputStream.newInstance(
                rows.bytes(), rows.start(row), rows.end(row) - rows.start(row)));
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    return date != null
        && (date.isBefore(today.minusYears(10).plusDays(MARGIN_DAYS))
            || date.isAfter(today.plusYears(1).minusDays(MARGIN_DAYS)));
  }

  private @Nullable LocalDate date(CodedInputStream row) {
    try {
      for (int tag = row.readTag(); tag != 0; tag = row.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) == field) {
          return switch (type) {
            case DATE -> LocalDate.ofEpochDay(row.readInt32());
            case DATETIME ->
                CivilTimeEncoder.decodePacked64DatetimeMicrosLocalDateTime(row.readInt64())
                    .toLocalDate();
            default ->
                LocalDate.ofEpochDay(Math.floorDiv(row.readInt64(), TimeUnit.DAYS.toMicros(1)));
          };
        }
        row.skipField(tag);
      }
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
