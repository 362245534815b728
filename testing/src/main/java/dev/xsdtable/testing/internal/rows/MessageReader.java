package dev.xsdtable.testing.internal.rows;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads a protobuf message as a row or a RECORD.
 *
 * <p>It is stricter than protobuf in two ways, because each would lose a value silently: a field
 * that the descriptor lacks and a single field that is set twice are both refused.
 */
final class MessageReader implements FieldReader {
  /** The number of the {@code column_name} field option. */
  private static final int COLUMN_NAME_OPTION = 454_943_157;

  private record Binding(
      int number, int index, int wireType, boolean packable, Column column, FieldReader reader) {}

  private final Descriptor descriptor;
  private final Binding[] bindings;
  private final Binding[] required;
  private final List<Column> omitted;

  /**
   * Matches a descriptor's fields to columns.
   *
   * @param decorator may replace the reader of each of these columns, but not of nested ones
   * @throws BadDescriptor if they do not match
   */
  MessageReader(
      Descriptor descriptor,
      List<Column> columns,
      BiFunction<Column, FieldReader, FieldReader> decorator) {
    this.descriptor = descriptor;
    Map<String, Column> byName = Column.index(columns);
    Map<String, Column> unfed = new LinkedHashMap<>(byName);
    List<Binding> all = new ArrayList<>();
    List<Binding> mustBeSet = new ArrayList<>();
    List<String> extra = new ArrayList<>();
    for (FieldDescriptor field : descriptor.getFields()) {
      String name = columnName(field);
      Column column = unfed.remove(Column.key(name));
      if (column == null && byName.containsKey(Column.key(name))) {
        throw BadDescriptor.invalid("two fields feed the column " + name);
      } else if (column == null) {
        extra.add(name);
        continue;
      }
      Binding binding =
          new Binding(
              field.getNumber(),
              field.getIndex(),
              field.getLiteType().getWireType(),
              field.isPackable(),
              column,
              decorator.apply(column, reader(field, column)));
      all.add(binding);
      if (column.isRequired() || field.isRequired()) {
        mustBeSet.add(binding);
      }
    }
    if (!extra.isEmpty()) {
      throw BadDescriptor.extraFields(extra);
    }
    for (Column column : unfed.values()) {
      if (column.isRequired() && !column.hasDefault()) {
        throw BadDescriptor.invalid(
            "the required field " + column.path() + " is missing in the proto message");
      }
    }
    omitted = List.copyOf(unfed.values());
    bindings = all.toArray(Binding[]::new);
    required = mustBeSet.toArray(Binding[]::new);
  }

  /** Returns the columns for which the descriptor has no field. */
  List<Column> omitted() {
    return omitted;
  }

  private static String columnName(FieldDescriptor field) {
    List<ByteString> option =
        field.getOptions().getUnknownFields().getField(COLUMN_NAME_OPTION).getLengthDelimitedList();
    return option.isEmpty() ? field.getName() : option.get(0).toStringUtf8();
  }

  private static FieldReader reader(FieldDescriptor field, Column column) {
    if (field.toProto().getProto3Optional()) {
      throw BadDescriptor.invalid(field.getFullName() + " has proto3_optional set");
    }
    boolean record = column.type() == ColumnType.RECORD;
    if (field.isRepeated() != column.isRepeated()
        || (record && field.getType() != FieldDescriptor.Type.MESSAGE)) {
      throw BadDescriptor.mismatch(field, column);
    }
    return record
        ? new MessageReader(field.getMessageType(), column.fields(), (nested, reader) -> reader)
        : ScalarReaders.of(field, column);
  }

  @Override
  public Map<String, Object> read(CodedInputStream in) throws IOException {
    Map<String, Object> values = new HashMap<>();
    int outer = in.pushLimit(in.readRawVarint32());
    readFields(in, values);
    in.popLimit(outer);
    return values;
  }

  @Override
  public void check(CodedInputStream in) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    readFields(in, null);
    in.popLimit(outer);
  }

  /** Reads to the end of the input or its limit, into the map if there is one. */
  void readFields(CodedInputStream in, @Nullable Map<String, Object> values) throws IOException {
    BitSet seen = new BitSet(bindings.length);
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      Binding binding = binding(WireFormat.getTagFieldNumber(tag));
      int wireType = WireFormat.getTagWireType(tag);
      if (seen.get(binding.index()) && !binding.column().isRepeated()) {
        throw new BadRow(binding.column(), "The field is set twice");
      }
      seen.set(binding.index());
      if (wireType == binding.wireType()) {
        readValue(binding, in, values);
      } else if (wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED && binding.packable()) {
        int outer = in.pushLimit(in.readRawVarint32());
        while (!in.isAtEnd()) {
          readValue(binding, in, values);
        }
        in.popLimit(outer);
      } else {
        throw new BadRow(
            binding.column(), "Wire type " + wireType + " where " + binding.wireType() + " is due");
      }
    }
    for (Binding binding : required) {
      if (!seen.get(binding.index())) {
        throw BadRow.missing(binding.column());
      }
    }
  }

  private Binding binding(int number) {
    // Most writers number their fields from 1, which spares the search.
    if (number <= bindings.length && bindings[number - 1].number() == number) {
      return bindings[number - 1];
    }
    FieldDescriptor field = descriptor.findFieldByNumber(number);
    if (field == null) {
      throw new BadRow("The descriptor of " + descriptor.getName() + " has no field " + number);
    }
    return bindings[field.getIndex()];
  }

  @SuppressWarnings("unchecked") // Only this method puts lists in the map.
  private static void readValue(
      Binding binding, CodedInputStream in, @Nullable Map<String, Object> values)
      throws IOException {
    if (values == null) {
      binding.reader().check(in);
      return;
    }
    String key = Column.key(binding.column().name());
    Object value = binding.reader().read(in);
    if (binding.column().isRepeated()) {
      ((List<Object>) values.computeIfAbsent(key, unused -> new ArrayList<>())).add(value);
    } else {
      values.put(key, value);
    }
  }
}
