package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Notation;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.model.WhiteSpace;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An {@code xs:list}: each of its items becomes one of a REPEATED column. */
final class ListEncoder extends ValueEncoder {
  private final ValueEncoder item;

  ListEncoder(ValueType type, ValueEncoder item) {
    super(type);
    this.item = item;
  }

  @Override
  public ValueEncoder plain() {
    return type.notation().isNone()
        ? this
        : new ListEncoder(type.written(Notation.NONE), item.plain());
  }

  @Override
  public boolean meansNull(char[] text, int start, int end) {
    return item.meansNull(text, start, end);
  }

  @Override
  public @Nullable String respell(String text) {
    if (meansNull(text.toCharArray(), 0, text.length())) {
      return null;
    }
    return Stream.of(WhiteSpaces.apply(WhiteSpace.COLLAPSE, text).split(" ", -1))
        .map(each -> Objects.requireNonNullElse(item.respell(each), each))
        .collect(Collectors.joining(" "));
  }

  @Override
  public Loss write(RowWriter out, int field, char[] text, int start, int end) {
    if (meansNull(text, start, end)) {
      return Loss.NONE;
    }
    Loss loss = Loss.NONE;
    int from = WhiteSpaces.skip(text, start, end);
    while (from < end) {
      int to = from + 1;
      while (to < end && !WhiteSpaces.isSpace(text[to])) {
        to++;
      }
      if (item.meansNull(text, from, to)) {
        throw BadValueException.of(
            text, from, to, "stands for NULL, and an array cannot hold NULL");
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
