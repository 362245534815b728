package dev.xsdtable.runtime.internal.row.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.row.wire.RowDecoder;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.Arrays;

/** What an encoder made of one value: its Java value, its JSON and its loss, or else an error. */
record Encoded(Object value, String json, Loss loss, String error) {
  static Encoded encode(ValueType type, Object input) {
    return encode(type, ReadOptions.DEFAULT, input);
  }

  static Encoded encode(ValueType type, ReadOptions options, Object input) {
    TableSchema schema = TableSchema.of(Field.of("v", type.column(), Mode.NULLABLE));
    RowWriter out = new RowWriter();
    byte[] usual = input instanceof String text ? usual(type, options, text) : null;
    try {
      Loss loss = ValueEncoder.of(type, options).writeObject(out, 1, input);
      if (usual != null && (loss != Loss.NONE || !Arrays.equals(usual, out.toByteArray()))) {
        throw new AssertionError("the short cut gives another value for " + input);
      }
      String row = new RowJson(schema).toJson(out.bytes(), 0, out.size());
      return new Encoded(
          new RowDecoder(schema).decode(out.toByteArray()).get(0),
          out.size() == 0 ? "null" : row.substring("{\"v\":".length(), row.length() - 1),
          loss,
          null);
    } catch (BadValueException e) {
      if (usual != null) {
        throw new AssertionError("the short cut takes " + input, e);
      }
      return new Encoded(null, null, Loss.NONE, e.error());
    }
  }

  /** Returns what the short cut from UTF-8 writes, or null if it declines. */
  private static byte[] usual(ValueType type, ReadOptions options, String text) {
    if (text.isEmpty() || text.codePoints().anyMatch(c -> c < ' ' || (c >= 0xD800 && c < 0xE000))) {
      return null;
    }
    // What stands beside the value must make no difference.
    String after = text.length() % 2 == 0 ? "" : " 12:34:56.7";
    byte[] utf8 = ("1" + text + after).getBytes(UTF_8);
    RowWriter out = new RowWriter();
    boolean written =
        ValueEncoder.of(type, options).writeUsual(out, 1, utf8, 1, utf8.length - after.length());
    return written || out.size() > 0 ? out.toByteArray() : null;
  }

  /** Returns the JSON without its quotes, and any loss. */
  @Override
  public String toString() {
    return error != null
        ? "! " + error
        : json.replace("\"", "") + (loss == Loss.NONE ? "" : " " + loss);
  }
}
