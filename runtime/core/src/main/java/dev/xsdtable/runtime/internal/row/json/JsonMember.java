package dev.xsdtable.runtime.internal.row.json;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Shape;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A column as a member of a JSON object. Its own members are made on first use. */
final class JsonMember {
  /** All that stands before the value: {@code "name":}, and {@code [} if it is repeated. */
  final long[] opening;

  final int openingLength;
  final ColumnType type;
  final boolean repeated;

  /** Whether a value is itself a level of JSON. */
  final boolean nests;

  /** 1 if each of its values counts as one; see {@link JsonText#countValues}. */
  final int weight;

  private final Supplier<JsonMember[]> source;
  private JsonMember @Nullable [] members;

  private JsonMember(String name, ColumnType type, Mode mode, Supplier<JsonMember[]> source) {
    this.type = type;
    this.repeated = mode == Mode.REPEATED;
    this.nests = type == ColumnType.RECORD || type == ColumnType.JSON;
    this.weight = nests || (type == ColumnType.STRING && JsonText.describes(name)) ? 0 : 1;
    this.source = source;
    JsonOutput out = new JsonOutput();
    out.writeString(name);
    out.writeAscii(repeated ? ":[" : ":");
    opening = out.toWords();
    openingLength = out.size();
  }

  static JsonMember[] of(List<Field> fields) {
    return fields.stream()
        .map(f -> new JsonMember(f.name(), f.type(), f.mode(), () -> of(f.fields())))
        .toArray(JsonMember[]::new);
  }

  /** Returns the members of a shape below a JSON column; {@code known} closes the cycles. */
  static JsonMember[] of(Shape shape, Map<Shape, JsonMember[]> known) {
    return known.computeIfAbsent(
        shape, s -> s.columns().stream().map(c -> of(c, known)).toArray(JsonMember[]::new));
  }

  private static JsonMember of(Column column, Map<Shape, JsonMember[]> known) {
    Content content = column.content();
    Shape shape =
        content instanceof Content.Nested nested
            ? nested.shape()
            : content instanceof Content.Json json ? json.shape() : null;
    return shape == null
        ? new JsonMember(column.name(), column.type(), column.mode(), () -> new JsonMember[0])
        : new JsonMember(column.name(), ColumnType.RECORD, column.mode(), () -> of(shape, known));
  }

  JsonMember[] members() {
    if (members == null) {
      members = source.get();
    }
    return members;
  }
}
