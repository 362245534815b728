package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.row.wire.Words;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.model.WhiteSpace;
import java.util.Arrays;

/** STRING, and the types that BigQuery itself parses from text. */
final class StringEncoder extends ValueEncoder {
  private final WhiteSpace whiteSpace;
  private final boolean trim;
  private final boolean blankIsNull;
  private final long maxLength;

  /** Whether every text is written just as it is. */
  private final boolean verbatim;

  StringEncoder(ValueType type, ReadOptions options) {
    super(type);
    whiteSpace = type.whiteSpace();
    trim = options.trim() || whiteSpace == WhiteSpace.COLLAPSE;
    blankIsNull = options.emptyAsNull() || type.column() != ColumnType.STRING;
    maxLength = type.parameters().maxLength();
    verbatim = whiteSpace == WhiteSpace.PRESERVE && !trim && !blankIsNull && maxLength == 0;
  }

  @Override
  public Loss write(RowWriter out, int field, char[] text, int start, int end) {
    if (verbatim) {
      put(out, field, text, start, end);
    } else {
      normalize(out, field, text, start, end);
    }
    return Loss.NONE;
  }

  @Override
  public boolean writeUsual(RowWriter out, int field, byte[] utf8, int start, int end) {
    boolean unchanged =
        verbatim
            || (utf8[start] != ' '
                && utf8[end - 1] != ' '
                && (maxLength == 0 || end - start <= maxLength)
                && (whiteSpace != WhiteSpace.COLLAPSE || !hasTwoSpaces(utf8, start, end)));
    if (unchanged) {
      out.writeBytes(field, utf8, start, end - start);
    }
    return unchanged;
  }

  private static boolean hasTwoSpaces(byte[] utf8, int start, int end) {
    long spaces = Words.ONES * ' ';
    for (int at = start; at < end - 1; at += 8) {
      long pairs =
          Words.equal((Words.at(utf8, at) ^ spaces) | (Words.at(utf8, at + 1) ^ spaces), 0);
      if (pairs != 0) {
        return at + Words.first(pairs) < end - 1;
      }
    }
    return false;
  }

  private void normalize(RowWriter out, int field, char[] text, int start, int end) {
    if (blankIsNull && WhiteSpaces.skip(text, start, end) == end) {
      return;
    }
    if (trim) {
      start = WhiteSpaces.skip(text, start, end);
      end = WhiteSpaces.skipBack(text, start, end);
    }
    if (whiteSpace != WhiteSpace.PRESERVE && mayChange(text, start, end)) {
      text = Arrays.copyOfRange(text, start, end);
      start = 0;
      end = WhiteSpaces.apply(whiteSpace, text, 0, text.length);
    }
    if (maxLength > 0 && Character.codePointCount(text, start, end - start) > maxLength) {
      throw BadValueException.beyondColumn(
          text, start, end, "is too long for STRING(" + maxLength + ")");
    }
    put(out, field, text, start, end);
  }

  private static boolean mayChange(char[] text, int start, int end) {
    for (int i = start; i < end; i++) {
      char c = text[i];
      if (c <= ' ' && (c < ' ' || (i > start && text[i - 1] == ' '))) {
        return true;
      }
    }
    return false;
  }

  /** Writes text as it is, if UTF-8 can hold it. */
  static void put(RowWriter out, int field, char[] text, int start, int end) {
    if (!out.writeString(field, text, start, end)) {
      throw BadValueException.of(text, start, end, "holds half of a surrogate pair");
    }
  }
}
