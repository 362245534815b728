package dev.xsdtable.runtime.internal.row.step;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.row.value.JsonSyntax;
import dev.xsdtable.runtime.internal.row.value.ValueEncoder;
import dev.xsdtable.runtime.internal.row.wire.RowDecoder;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.mapper.ColumnPath;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.ValueType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Takes one single value out of a row, from any depth and from inside a JSON column too. It gives
 * the value as a row of one column. Not thread-safe.
 */
final class ValueFinder {
  private static final String NAME = "value";

  /** The field numbers down to the value, or to the JSON column that holds it. */
  private final List<Integer> fields = new ArrayList<>();

  /** The names from that JSON column down. */
  private final List<String> members = new ArrayList<>();

  private final ColumnType type;
  private final String xmlPath;
  private final RowDecoder decoder;
  private final RowJson json;
  private final ValueEncoder encoder;
  private final RowReader in = new RowReader();
  private final RowWriter found = new RowWriter();

  ValueFinder(Shape row, ColumnPath path) {
    Shape typed = row;
    if (path.columns().stream().anyMatch(Column::pruned)) {
      fields.add(row.fieldOf(Source.REST));
      typed = null;
    }
    for (Column column : path.columns()) {
      if (typed == null) {
        members.add(column.name());
      } else {
        fields.add(typed.columns().indexOf(column) + 1);
        typed = column.content() instanceof Content.Nested nested ? nested.shape() : null;
      }
    }
    type = path.last().type();
    xmlPath = path.columns().stream().map(Column::xmlPath).collect(Collectors.joining("/"));
    TableSchema schema = TableSchema.of(Field.of(NAME, type, Mode.NULLABLE));
    decoder = new RowDecoder(schema);
    json = new RowJson(schema);
    encoder = ValueEncoder.of(ValueType.of(type), ReadOptions.DEFAULT);
  }

  ColumnType type() {
    return type;
  }

  String xmlPath() {
    return xmlPath;
  }

  /** Returns the value, or null if the row has none. */
  byte @Nullable [] find(byte[] row, int start, int end) {
    in.open(row, start);
    int limit = end;
    for (int depth = 0; depth < fields.size(); depth++) {
      if (!moveTo(fields.get(depth), limit)) {
        return null;
      }
      if (depth < fields.size() - 1 || !members.isEmpty()) {
        in.readField();
        int length = in.readLength();
        limit = in.position() + length;
      }
    }
    found.reset();
    int from = in.position();
    if (members.isEmpty()) {
      in.readField();
      in.skipValue();
      found.copyFields(row, from, in.position(), field -> 1);
    } else {
      fromJson(new String(row, from, limit - from, StandardCharsets.UTF_8));
    }
    return found.size() == 0 ? null : found.toByteArray();
  }

  /** Returns a value that {@link #find} gave, as {@link RowDecoder} does. */
  Object decode(byte[] value) {
    return Objects.requireNonNull(decoder.decode(value).get(0));
  }

  /** Returns a value that {@link #find} gave, as NDJSON spells it. */
  String spell(byte[] value) {
    return Objects.requireNonNull(member(json.toJson(value, 0, value.length), List.of(NAME)));
  }

  /** Stops before the tag of a field, and returns whether the message has it. */
  private boolean moveTo(int field, int limit) {
    for (; in.position() < limit; in.skipValue()) {
      int tag = in.position();
      if (in.readField() == field) {
        in.moveTo(tag);
        return true;
      }
    }
    return false;
  }

  private void fromJson(String object) {
    String text = member(object, members);
    try {
      if (text != null) {
        encoder.write(found, 1, text);
      }
    } catch (BadValueException e) {
      throw new BadRecordException(xmlPath, e.error());
    }
  }

  /** Returns the text of the member at a path of names, or null if there is none. */
  private @Nullable String member(String object, List<String> names) {
    try (JsonParser parser = JsonSyntax.FACTORY.createParser(object)) {
      parser.nextToken();
      for (String name : names) {
        if (!parser.hasToken(JsonToken.START_OBJECT) || !moveTo(name, parser)) {
          return null;
        }
      }
      if (parser.currentToken().isScalarValue()) {
        return parser.hasToken(JsonToken.VALUE_NULL) ? null : parser.getText();
      }
      int start = (int) parser.currentTokenLocation().getCharOffset();
      return object.substring(start, (int) parser.skipChildren().currentLocation().getCharOffset());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean moveTo(String name, JsonParser parser) throws IOException {
    for (String next = parser.nextFieldName(); next != null; next = parser.nextFieldName()) {
      parser.nextToken();
      if (next.equals(name)) {
        return true;
      }
      parser.skipChildren();
    }
    return false;
  }
}
