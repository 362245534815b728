package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.ValueType;

/** An encoder for which white space round the text means nothing, and blank text is NULL. */
abstract class TokenEncoder extends ValueEncoder {
  TokenEncoder(ValueType type) {
    super(type);
  }

  /** Writes text that is not empty, and has no white space at either end. */
  abstract Loss writeToken(RowWriter out, int field, char[] text, int start, int end);

  @Override
  public Loss write(RowWriter out, int field, char[] text, int start, int end) {
    int from = WhiteSpaces.skip(text, start, end);
    return from == end
        ? Loss.NONE
        : writeToken(out, field, text, from, WhiteSpaces.skipBack(text, from, end));
  }

  /** Returns whether the text is this lower-case ASCII word, in any letter case. */
  static boolean isWord(String word, char[] text, int start, int end) {
    if (end - start != word.length()) {
      return false;
    }
    for (int i = start; i < end; i++) {
      if ((text[i] | 0x20) != word.charAt(i - start)) {
        return false;
      }
    }
    return true;
  }
}
