package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.Lexical;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.datatype.DatatypeFactory;
import org.jspecify.annotations.Nullable;

/**
 * Holds a column to an enumeration. Values are compared as the bytes they become, so {@code 1.0} is
 * {@code 1} for a number and not for a string.
 */
final class EnumerationEncoder extends ValueEncoder {
  private static final int MAX_LISTED = 8;

  private final ValueEncoder plain;
  private final ReadOptions options;

  /** An open-addressed set, so that a value is looked up where it lies in the row. */
  private byte[] @Nullable [] allowed = new byte[0][];

  private int allowedField;

  EnumerationEncoder(ValueType type, ValueEncoder plain, ReadOptions options) {
    super(type);
    this.plain = plain;
    this.options = options;
  }

  @Override
  public Loss write(RowWriter out, int field, char[] text, int start, int end) {
    if (field != allowedField) {
      encodeAllowed(field);
    }
    int before = out.size();
    Loss loss = plain.write(out, field, text, start, end);
    if (out.size() > before
        && allowed[find(out.bytes(), before, out.size())] == null
        && !equalsByValue(new String(text, start, end - start).strip())) {
      out.truncate(before);
      throw BadValueException.of(text, start, end, "is not one of " + list(type));
    }
    return loss;
  }

  private void encodeAllowed(int field) {
    allowedField = field;
    allowed = new byte[Integer.highestOneBit(type.enumeration().size()) * 4][];
    for (String value : type.enumeration()) {
      byte[] bytes = encode(plain, field, value);
      allowed[find(bytes, 0, bytes.length)] = bytes;
    }
  }

  /** Returns the place of these bytes in the set, or the free one where they would be. */
  private int find(byte[] bytes, int start, int end) {
    int hash = 0;
    for (int i = start; i < end; i++) {
      hash = hash * 31 + bytes[i];
    }
    int mask = allowed.length - 1;
    int place = ((hash * 0x9E3779B9) >>> 12) & mask;
    while (true) {
      byte[] entry = allowed[place];
      if (entry == null || Arrays.equals(entry, 0, entry.length, bytes, start, end)) {
        return place;
      }
      place = (place + 1) & mask;
    }
  }

  /** Compares values that are kept as they are written, and have more than one spelling. */
  private boolean equalsByValue(String text) {
    List<String> values = type.enumeration();
    if (type.lexical() == Lexical.QNAME) {
      // The XSD's prefixes are not the document's.
      return values.stream().anyMatch(value -> localPart(value).equals(localPart(text)));
    }
    if (type.lexical() == Lexical.DURATION && text.length() <= MAX_NUMBER_LENGTH) {
      DatatypeFactory types = DatatypeFactory.newDefaultInstance();
      try {
        return values.stream().anyMatch(v -> types.newDuration(v).equals(types.newDuration(text)));
      } catch (IllegalArgumentException | UnsupportedOperationException e) {
        return false;
      }
    }
    for (ValueType member : type.members()) {
      if (type.column() == ColumnType.STRING && member.column() != ColumnType.STRING) {
        ValueEncoder encoder = of(member, options);
        byte[] bytes = encode(encoder, 1, text);
        if (bytes.length > 0
            && values.stream().anyMatch(v -> Arrays.equals(bytes, encode(encoder, 1, v)))) {
          return true;
        }
      }
    }
    return false;
  }

  private static String localPart(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  /** Returns no bytes for a value that the encoder refuses, which thus matches nothing. */
  private static byte[] encode(ValueEncoder encoder, int field, String value) {
    RowWriter out = new RowWriter();
    try {
      encoder.write(out, field, value);
      return out.toByteArray();
    } catch (BadValueException e) {
      return new byte[0];
    }
  }

  /** Returns the allowed values, or the first few, for a message. */
  static String list(ValueType type) {
    List<String> values = type.enumeration();
    List<String> shown = new ArrayList<>(values.subList(0, Math.min(values.size(), MAX_LISTED)));
    shown.replaceAll(value -> value.isBlank() ? BadValueException.quote(value) : value);
    int more = values.size() - shown.size();
    return String.join(", ", shown) + (more == 0 ? "" : " and " + more + " more");
  }
}
