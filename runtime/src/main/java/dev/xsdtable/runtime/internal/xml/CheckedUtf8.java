package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Passes UTF-8 on without copying it, and checks it on the way. Aalto alone would take overlong
 * forms, and so turn some text of other encodings into the wrong characters.
 */
final class CheckedUtf8 extends Utf8Input {
  private @Nullable UndecodableException failure;

  // The character in progress: its first byte, the bytes to come, and the range of the next.
  private int lead;
  private int missing;
  private int low;
  private int high;

  CheckedUtf8(InputStream in) {
    super(in, UTF_8);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    int count = in.read(buffer, offset, length);
    if (count < 0 && missing > 0) {
      throw UndecodableException.cutOff(UTF_8);
    }
    int valid = count <= 0 ? count : validEnd(buffer, offset, offset + count) - offset;
    if (valid < count) {
      failure = UndecodableException.invalid(lead, UTF_8);
      if (valid == 0) {
        throw failure;
      }
    }
    return valid;
  }

  private int validEnd(byte[] text, int from, int to) {
    for (int i = from; i < to; i++) {
      if (missing > 0) {
        int b = text[i] & 0xFF;
        if (b < low || b > high) {
          return i;
        }
        missing--;
        low = 0x80;
        high = 0xBF;
        continue;
      }
      if (text[i] >= 0) {
        i = Bytes.indexOfNonAscii(text, i, to);
        if (i < 0) {
          break;
        }
      }
      // The narrower ranges rule out overlong forms, surrogates, and what lies past U+10FFFF.
      lead = text[i] & 0xFF;
      if (lead < 0xC2 || lead > 0xF4) {
        return i;
      }
      missing = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
      low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
      high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    }
    return to;
  }
}
