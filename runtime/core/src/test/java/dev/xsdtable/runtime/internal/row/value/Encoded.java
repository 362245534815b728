package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.row.wire.RowDecoder;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;

/** What an encoder made of one value: its Java value, its JSON and its loss, or else an error. */
record Encoded(Object value, String json, Loss loss, String error) {
  static Encoded encode(ValueType type, Object input) {
    return encode(type, ReadOptions.DEFAULT, input);
  }

  static Encoded encode(ValueType type, ReadOptions options, Object input) {
    TableSchema schema = TableSchema.of(Field.of("v", type.column(), Mode.NULLABLE));
    RowWriter out = new RowWriter();
    try {
      Loss loss = ValueEncoder.of(type, options).writeObject(out, 1, input);
      String row = new RowJson(schema).toJson(out.bytes(), 0, out.size());
      return new Encoded(
          new RowDecoder(schema).decode(out.toByteArray()).get(0),
          out.size() == 0 ? "null" : row.substring("{\"v\":".length(), row.length() - 1),
          loss,
          null);
    } catch (BadValueException e) {
      return new Encoded(null, null, Loss.NONE, e.error());
    }
  }

  /** Returns the JSON without its quotes, and any loss. */
  @Override
  public String toString() {
    return error != null
        ? "! " + error
        : json.replace("\"", "") + (loss == Loss.NONE ? "" : " " + loss);
  }
}
