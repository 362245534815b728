package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.Row;
import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.row.wire.RowDecoder;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A row that keeps only its bytes, and decodes a column when it is asked for. */
public final class EncodedRow implements Row {
  private final TableSchema schema;
  private final byte[] bytes;
  private final Set<String> truncated;

  public EncodedRow(TableSchema schema, byte[] bytes, Collection<String> truncated) {
    this.schema = schema;
    this.bytes = bytes;
    this.truncated = Collections.unmodifiableSet(new TreeSet<>(truncated));
  }

  @Override
  public TableSchema schema() {
    return schema;
  }

  @Override
  public @Nullable Object get(String column) {
    return get(column, 0);
  }

  /** Returns the value at the part of a path that starts at {@code from}. */
  private @Nullable Object get(String path, int from) {
    int dot = path.indexOf('.', from);
    String name = path.substring(from, dot < 0 ? path.length() : dot);
    List<String> names = schema.fields().stream().map(Field::name).toList();
    int index = names.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException(path + ": there is no " + name + " among " + names);
    }
    Field field = schema.fields().get(index);
    boolean repeated = field.mode() == Mode.REPEATED;
    if (field.type() != ColumnType.RECORD || (repeated && dot >= 0)) {
      if (dot >= 0) {
        throw new IllegalArgumentException(path + ": " + name + " is not a single RECORD");
      }
      Object value = new RowDecoder(schema).decode(only(index + 1)).get(index);
      return value instanceof List<?> items ? List.copyOf(items) : value;
    }
    TableSchema inner = new TableSchema(field.fields());
    List<EncodedRow> records = records(index + 1, inner);
    if (dot >= 0) {
      return (records.isEmpty() ? new EncodedRow(inner, new byte[0], List.of()) : records.get(0))
          .get(path, dot + 1);
    }
    return repeated ? List.copyOf(records) : records.isEmpty() ? null : records.get(0);
  }

  /** Returns the row without its other fields. */
  private byte[] only(int field) {
    RowWriter kept = new RowWriter();
    kept.copyFields(bytes, 0, bytes.length, number -> number == field ? field : 0);
    return kept.toByteArray();
  }

  private List<EncodedRow> records(int field, TableSchema inner) {
    List<EncodedRow> records = new ArrayList<>();
    byte[] items = only(field);
    RowReader in = new RowReader().open(items, 0);
    while (in.position() < items.length) {
      in.readField();
      int length = in.readLength();
      int start = in.position();
      records.add(
          new EncodedRow(inner, Arrays.copyOfRange(items, start, start + length), List.of()));
      in.moveTo(start + length);
    }
    return records;
  }

  @Override
  public byte[] toByteArray() {
    return bytes.clone();
  }

  @Override
  public String toJson() {
    return new RowJson(schema).toJson(bytes, 0, bytes.length);
  }

  @Override
  public Set<String> truncatedColumns() {
    return truncated;
  }

  /** Compares the JSON, which unlike the bytes has the columns in one order. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EncodedRow row
        && schema.equals(row.schema)
        && toJson().equals(row.toJson());
  }

  @Override
  public int hashCode() {
    return toJson().hashCode();
  }

  @Override
  public String toString() {
    return toJson();
  }
}
