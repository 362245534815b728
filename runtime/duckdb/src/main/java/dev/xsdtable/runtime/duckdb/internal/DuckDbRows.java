package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.runtime.internal.destination.NarrowDecimals;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.wire.RowDecoder;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.jspecify.annotations.Nullable;

/** Appends rows to a DuckDB table. */
final class DuckDbRows {
  private final TableSpec table;
  private final RowDecoder decoder;
  private final Notes notes = new Notes();
  private final List<Field> path = new ArrayList<>();
  private final List<String> shortened = new ArrayList<>();

  DuckDbRows(TableSpec table) {
    this.table = table;
    this.decoder = new RowDecoder(table.schema());
  }

  /** Returns the counts of decimals that lost digits. */
  Notes notes() {
    return notes;
  }

  /**
   * Appends one row of a batch.
   *
   * @throws BadRecordException if a value is too large; nothing was appended then
   */
  void append(RowBatch rows, int row, DuckDBAppender appender) throws SQLException {
    path.clear();
    shortened.clear();
    List<Field> fields = table.schema().fields();
    List<@Nullable Object> values =
        record(
            fields, decoder.decode(rows.bytes(), rows.start(row), rows.end(row) - rows.start(row)));
    appender.beginRow();
    appendAll(fields, values, appender);
    appender.endRow();
    shortened.forEach(
        column -> notes.add(Notes.Kind.DIGITS_DROPPED, table.name() + "." + column, 1));
  }

  /** Returns a record's values in the form that the appender takes. */
  private List<@Nullable Object> record(List<Field> fields, List<?> decoded) {
    List<@Nullable Object> values = new ArrayList<>(fields.size());
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      Object value = decoded.get(i);
      path.add(field);
      if (field.mode() == Mode.REPEATED) {
        List<Object> items = new ArrayList<>();
        for (Object item : value == null ? List.of() : (List<?>) value) {
          items.add(value(field, item));
        }
        values.add(items);
      } else {
        values.add(value == null ? null : value(field, value));
      }
      path.remove(path.size() - 1);
    }
    return values;
  }

  private Object value(Field field, Object value) {
    return switch (field.type()) {
      case RECORD -> record(field.fields(), (List<?>) value);
      case TIMESTAMP -> ((Instant) value).atOffset(ZoneOffset.UTC);
      case NUMERIC ->
          ((BigDecimal) value).setScale(DuckDbTypes.NUMERIC_SCALE, RoundingMode.UNNECESSARY);
      case BIGNUMERIC -> narrow((BigDecimal) value);
      default -> value;
    };
  }

  private BigDecimal narrow(BigDecimal value) {
    BigDecimal narrowed = NarrowDecimals.narrow(value, "DuckDB", this::column);
    if (narrowed.compareTo(value) != 0) {
      shortened.add(column());
    }
    return narrowed;
  }

  private String column() {
    return path.stream().map(Field::name).collect(Collectors.joining("."));
  }

  private static void appendAll(List<Field> fields, List<?> values, DuckDBAppender appender)
      throws SQLException {
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      Object value = values.get(i);
      if (value == null) {
        appender.appendNull();
      } else if (field.mode() == Mode.REPEATED) {
        appender.append((List<?>) value);
      } else if (field.type() == ColumnType.RECORD) {
        appender.beginStruct();
        appendAll(field.fields(), (List<?>) value, appender);
        appender.endStruct();
      } else {
        appendScalar(field.type(), value, appender);
      }
    }
  }

  private static void appendScalar(ColumnType type, Object value, DuckDBAppender appender)
      throws SQLException {
    switch (type) {
      case BYTES -> appender.append((byte[]) value);
      case BOOL -> appender.append((Boolean) value);
      case INT64 -> appender.append((Long) value);
      case FLOAT64 -> appender.append((Double) value);
      case NUMERIC, BIGNUMERIC -> appender.append((BigDecimal) value);
      case TIMESTAMP -> appender.append((OffsetDateTime) value);
      case DATETIME -> appender.append((LocalDateTime) value);
      case DATE -> appender.append((LocalDate) value);
      case TIME -> appender.append((LocalTime) value);
      default -> appender.append((String) value);
    }
  }
}
