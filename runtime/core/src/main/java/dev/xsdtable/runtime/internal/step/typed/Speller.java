package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.row.value.ValueEncoder;
import dev.xsdtable.runtime.internal.row.value.WhiteSpaces;
import dev.xsdtable.runtime.internal.row.wire.RowDecoder;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.Lexical;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.model.WhiteSpace;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Respells a column's text, which has passed its checks, so that JAXB cannot misread it: to JAXB,
 * {@code True} is null and an empty number is 0. Unusual text goes through the column's encoder and
 * back, so that what it means is decided in one place. Not thread-safe.
 */
final class Speller {
  private final ValueType type;
  private final ValueEncoder encoder;
  private final ValueEncoder written;
  private final RowDecoder decoder;
  private final RowWriter scratch = new RowWriter();

  /** The XSD's own spelling of each enumerated string, by that spelling and by its value. */
  private final Map<Object, String> constants = new HashMap<>();

  Speller(ValueType type, ReadOptions options) {
    this.type = type;
    this.written = ValueEncoder.of(type, options);
    this.encoder =
        ValueEncoder.of(type.toBuilder().list(false).enumeration(List.of()).build(), options)
            .plain();
    this.decoder = new RowDecoder(TableSchema.of(Field.of("v", type.column(), Mode.NULLABLE)));
    if (type.lexical() == Lexical.STRING) {
      type.enumeration().forEach(this::addConstant);
    }
  }

  private void addConstant(String spelling) {
    constants.put(spelling, spelling);
    try {
      Object value = read(spelling);
      if (value != null) {
        constants.putIfAbsent(value, spelling);
      }
    } catch (BadValueException e) {
      // Too long for the column of an existing table, so no record with it passes.
    }
  }

  /** Returns the input's text in XSD's spelling, or null if {@code nullValue} names it. */
  @Nullable String withoutNotation(String text) {
    return type.notation().isNone() ? text : written.respell(text);
  }

  /** Returns text that JAXB reads as the encoder does, or null if the value is NULL. */
  @Nullable String spell(String text) {
    if (!type.list()) {
      return item(text);
    }
    StringJoiner items = new StringJoiner(" ");
    for (String item : WhiteSpaces.apply(WhiteSpace.COLLAPSE, text).split(" ", -1)) {
      if (!item.isEmpty()) {
        items.add(item(item));
      }
    }
    return items.toString();
  }

  private @Nullable String item(String text) {
    return switch (type.lexical()) {
      case INTEGER -> isPlainNumber(text, false) ? text : respell(text);
      case DECIMAL, FLOAT, DOUBLE -> isPlainNumber(text, true) ? text : respell(text);
      case BOOLEAN -> text.equals("true") || text.equals("false") ? text : respell(text);
      case BASE64, HEX -> respell(text);
      case DATE_TIME, DATE, TIME -> text.isBlank() ? null : text.strip();
      case UNION, JSON -> type.column() != ColumnType.STRING && text.isBlank() ? null : text;
      default -> constants.isEmpty() ? WhiteSpaces.apply(type.whiteSpace(), text) : constant(text);
    };
  }

  private @Nullable String constant(String text) {
    String constant = constants.get(text);
    return constant != null ? constant : constants.get(read(text));
  }

  /** Returns whether text is digits, with perhaps a minus before and a point between them. */
  private static boolean isPlainNumber(String text, boolean pointAllowed) {
    int first = text.startsWith("-") ? 1 : 0;
    int last = text.length() - 1;
    for (int i = first; i <= last; i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && !(c == '.' && pointAllowed && i > first && i < last)) {
        return false;
      }
    }
    return last >= first;
  }

  private @Nullable String respell(String text) {
    String stripped = text.strip();
    if (type.lexical() == Lexical.DECIMAL && isPlainNumber(stripped, true)) {
      // Keeps the scale, and digits finer than the column's.
      return stripped;
    }
    Object value = read(text);
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (value instanceof byte[] bytes) {
      return type.lexical() == Lexical.HEX
          ? HexFormat.of().withUpperCase().formatHex(bytes)
          : Base64.getEncoder().encodeToString(bytes);
    }
    return value == null ? null : value.toString().replace("Infinity", "INF");
  }

  private @Nullable Object read(String text) {
    scratch.reset();
    encoder.write(scratch, 1, text);
    return decoder.decode(scratch.bytes(), 0, scratch.size()).get(0);
  }
}
