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
 */
final class BytesEncoder extends ValueEncoder {
  BytesEncoder(ValueType type) {
    super(type);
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
    return write(out, field, value);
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
