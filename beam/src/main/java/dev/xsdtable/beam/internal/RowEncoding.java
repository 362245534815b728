package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.row.value.ValueEncoder;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.TableSpec;
import dev.xsdtable.schema.internal.model.ValueType;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.values.Row;
import org.joda.time.ReadableInstant;
import org.jspecify.annotations.Nullable;

/** Encodes Beam rows with the value encoders that XML goes through, and so by the same rules. */
public final class RowEncoding implements Encoding<Row> {
  private static final long serialVersionUID = 1L;

  /** A field of the rows, and the column that it fills. */
  private record Slot(
      Field column, int number, String path, @Nullable ValueEncoder encoder, List<Slot> members) {}

  private final Schema schema;
  private final TableSpec table;
  private transient @Nullable List<Slot> slots;

  /**
   * Matches a schema's fields to a table's columns, by name in any letter case.
   *
   * @throws UsageException if a field has no column, or a REQUIRED column has no field
   */
  public RowEncoding(Schema schema, TableSpec table) {
    this.schema = schema;
    this.table = table;
    this.slots = match(schema, table.schema().fields(), table.name());
  }

  private static List<Slot> match(Schema schema, List<Field> columns, String parent) {
    Map<String, Integer> unfilled = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    columns.forEach(column -> unfilled.put(column.name(), unfilled.size()));
    List<Slot> slots = new ArrayList<>();
    for (Schema.Field field : schema.getFields()) {
      String path = parent + "." + field.getName();
      Integer position = unfilled.remove(field.getName());
      if (position == null) {
        throw new UsageException(
            path + ": the rows have this field, but the table has no column for it");
      }
      slots.add(slot(field.getType(), columns.get(position), position + 1, path));
    }
    for (int position : unfilled.values()) {
      if (columns.get(position).mode() == Mode.REQUIRED) {
        throw new UsageException(
            parent
                + "."
                + columns.get(position).name()
                + ": the column is REQUIRED, but the rows lack it");
      }
    }
    return slots;
  }

  private static Slot slot(FieldType type, Field column, int number, String path) {
    FieldType item = type.getCollectionElementType();
    Schema record = (item == null ? type : item).getRowSchema();
    if ((item != null) != (column.mode() == Mode.REPEATED)
        || (record != null) != (column.type() == ColumnType.RECORD)) {
      throw new UsageException(
          path
              + ": a field of type "
              + type
              + " cannot fill a "
              + column.mode()
              + " "
              + column.type());
    }
    if (record != null) {
      return new Slot(column, number, path, null, match(record, column.fields(), path));
    }
    ValueEncoder encoder =
        column.type() == ColumnType.RANGE
            ? null
            : ValueEncoder.of(
                ValueType.of(column.type()).toBuilder().parameters(column.parameters()).build(),
                ReadOptions.DEFAULT);
    return new Slot(column, number, path, encoder, List.of());
  }

  @Override
  public void write(Row row, RowWriter out, Notes notes) {
    if (slots == null) {
      slots = match(schema, table.schema().fields(), table.name());
    }
    record(slots, row, out, notes);
  }

  private static void record(List<Slot> slots, Row row, RowWriter out, Notes notes) {
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      Object value = row.getValue(i);
      if (slot.column.mode() == Mode.REPEATED && value instanceof Iterable<?> items) {
        items.forEach(item -> value(slot, item, out, notes));
      } else if (value != null || slot.column.mode() == Mode.REQUIRED) {
        value(slot, value, out, notes);
      }
    }
  }

  private static void value(Slot slot, @Nullable Object value, RowWriter out, Notes notes) {
    int before = out.size();
    if (value instanceof Row row && slot.column.type() == ColumnType.RECORD) {
      int mark = out.beginMessage(slot.number);
      record(slot.members, row, out, notes);
      out.endMessage(mark);
    } else if (value != null) {
      if (slot.encoder == null || !isScalar(value)) {
        throw new BadRecordException(
            slot.path, "a " + value.getClass().getName() + " cannot be a " + slot.column.type());
      }
      try {
        slot.encoder.writeObject(out, slot.number, value).countIn(notes, slot.path);
      } catch (BadValueException e) {
        throw new BadRecordException(slot.path, e.error());
      }
    }
    if (out.size() == before && slot.column.mode() != Mode.NULLABLE) {
      throw new BadRecordException(
          slot.path, "is " + slot.column.mode() + ", and cannot hold NULL");
    }
  }

  /** An encoder takes any other object by its {@code toString}, which need not spell its value. */
  private static boolean isScalar(Object value) {
    return value instanceof String
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof byte[]
        || value instanceof Temporal
        || value instanceof ReadableInstant;
  }
}
