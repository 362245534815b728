package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.ValueType;

/** BOOL: {@code 1}, {@code 0}, and {@code true} or {@code false} in any letter case. */
final class BooleanEncoder extends TokenEncoder {
  BooleanEncoder(ValueType type) {
    super(type);
  }

  @Override
  Loss writeToken(RowWriter out, int field, char[] text, int start, int end) {
    char digit = end - start == 1 ? text[start] : ' ';
    boolean value = digit == '1' || isWord("true", text, start, end);
    if (!value && digit != '0' && !isWord("false", text, start, end)) {
      throw BadValueException.of(text, start, end, "is not a boolean");
    }
    return write(out, field, value);
  }

  @Override
  public Loss write(RowWriter out, int field, boolean value) {
    out.writeVarint(field, value ? 1 : 0);
    return Loss.NONE;
  }
}
