package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.ValueType;
import java.math.BigInteger;

/** INT64, within the range of the built-in XSD type. */
final class IntegerEncoder extends TokenEncoder {
  private final ShortNumber number = new ShortNumber();
  private final long min;
  private final long max;

  IntegerEncoder(ValueType type) {
    super(type);
    min = Numbers.min(type);
    max = Numbers.max(type);
  }

  /** Hot loop: most integers are a few digits and nothing else. */
  @Override
  public Loss write(RowWriter out, int field, char[] text, int start, int end) {
    long value = 0;
    int outside = end > start && end - start <= ShortNumber.MAX_LENGTH ? 0 : -1;
    for (int i = start; i < end && outside >= 0; i++) {
      int digit = text[i] - '0';
      outside = digit | (9 - digit);
      value = value * 10 + digit;
    }
    if (outside < 0 || value < min || value > max) {
      return super.write(out, field, text, start, end);
    }
    out.writeVarint(field, value);
    return Loss.NONE;
  }

  @Override
  Loss writeToken(RowWriter out, int field, char[] text, int start, int end) {
    boolean usual =
        number.read(text, start, end)
            && number.scale < 0
            && number.digits >= min
            && number.digits <= max;
    out.writeVarint(field, usual ? number.digits : readPlainly(text, start, end));
    return Loss.NONE;
  }

  @Override
  public boolean writeUsual(RowWriter out, int field, byte[] utf8, int start, int end) {
    boolean negative = utf8[start] == '-';
    int from = negative ? start + 1 : start;
    long size = from == end || end - from > 16 ? -1 : ShortNumber.digits(utf8, from, end - from);
    long value = negative ? -size : size;
    if (size < 0 || value < min || value > max) {
      return false;
    }
    out.writeVarint(field, value);
    return true;
  }

  private long readPlainly(char[] text, int start, int end) {
    BigInteger value = Numbers.integer(text, start, end, type);
    if (value.bitLength() >= Long.SIZE) {
      throw BadValueException.beyondColumn(
          text,
          start,
          end,
          "is too large for INT64; give the column the type BIGNUMERIC or STRING");
    }
    return value.longValue();
  }

  @Override
  public Loss write(RowWriter out, int field, long value) {
    if (value < min || value > max) {
      return super.write(out, field, value);
    }
    out.writeVarint(field, value);
    return Loss.NONE;
  }
}
