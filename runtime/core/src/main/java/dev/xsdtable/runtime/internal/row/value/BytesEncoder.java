package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Lexical;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/**
 * BYTES, from hex or base64 with white space anywhere. Base64 may lack its padding, or use the URL
 * alphabet. Empty text is a valid value of both types, so it is not NULL.
 *
 * <p>Hex is base64 too, of other bytes. So where only the column's type asks for base64, text that
 * could be either is counted.
 */
final class BytesEncoder extends ValueEncoder {
  private final boolean guessing;

  BytesEncoder(ValueType type) {
    super(type);
    guessing = type.lexical() != Lexical.HEX && !type.xsdType().equals("base64Binary");
  }

  @Override
  public Loss write(RowWriter out, int field, char[] text, int start, int end) {
    boolean hex = type.lexical() == Lexical.HEX;
    byte[] ascii = new byte[end - start];
    int length = 0;
    boolean urlAlphabet = false;
    for (int i = start; i < end; i++) {
      char c = text[i];
      if (!WhiteSpaces.isSpace(c)) {
        urlAlphabet |= c == '-' || c == '_';
        ascii[length++] = (byte) (c < 0x80 ? c : '?');
      }
    }
    byte[] value;
    try {
      Base64.Decoder base64 = urlAlphabet ? Base64.getUrlDecoder() : Base64.getDecoder();
      value = hex ? unhex(ascii, length) : base64.decode(Arrays.copyOf(ascii, length));
    } catch (IllegalArgumentException e) {
      throw BadValueException.of(text, start, end, hex ? "is not hexBinary" : "is not base64");
    }
    write(out, field, value);
    return guessing && couldBeHex(ascii, length) ? Loss.MAYBE_HEX : Loss.NONE;
  }

  private static boolean couldBeHex(byte[] ascii, int length) {
    int digits = 0;
    while (digits < length && HexFormat.isHexDigit(ascii[digits])) {
      digits++;
    }
    return digits == length && length > 0 && length % 2 == 0;
  }

  private static byte[] unhex(byte[] ascii, int length) {
    if (length % 2 != 0) {
      throw new IllegalArgumentException("odd length");
    }
    byte[] value = new byte[length / 2];
    for (int i = 0; i < value.length; i++) {
      value[i] =
          (byte)
              ((HexFormat.fromHexDigit(ascii[2 * i]) << 4)
                  | HexFormat.fromHexDigit(ascii[2 * i + 1]));
    }
    return value;
  }

  @Override
  public Loss write(RowWriter out, int field, byte[] value) {
    long maxLength = type.parameters().maxLength();
    if (maxLength > 0 && value.length > maxLength) {
      throw new BadValueException(
          value.length + " bytes are too many for BYTES(" + maxLength + ")");
    }
    out.writeBytes(field, value);
    return Loss.NONE;
  }
}
