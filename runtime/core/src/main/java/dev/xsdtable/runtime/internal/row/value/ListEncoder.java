package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.ValueType;

/** An {@code xs:list}: each of its items becomes one of a REPEATED column. */
final class ListEncoder extends ValueEncoder {
  private final ValueEncoder item;

  ListEncoder(ValueType type, ValueEncoder item) {
    super(type);
    this.item = item;
  }

  @Override
  public Loss write(RowWriter out, int field, char[] text, int start, int end) {
    Loss loss = Loss.NONE;
    int from = WhiteSpaces.skip(text, start, end);
    while (from < end) {
      int to = from + 1;
      while (to < end && !WhiteSpaces.isSpace(text[to])) {
        to++;
      }
      Loss lost = item.write(out, field, text, from, to);
      if (lost != Loss.NONE) {
        loss = loss.plus(lost);
      }
      from = WhiteSpaces.skip(text, to, end);
    }
    return loss;
  }
}
