package dev.xsdtable.runtime.internal.xml;

import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Watches a file that declares a code page of one byte a character. Nearly any bytes decode in one,
 * so a wrong declaration would garble the text without an error. Two kinds give themselves away:
 * UTF-8, and a Windows code page that is declared as its ISO kin.
 */
final class Mislabelling {
  /** "É" before a quote or "®" is Western text that passes for UTF-8, so it proves nothing. */
  private static final int CAPITAL_E_ACUTE = 0xC9;

  private final Charset declared;
  private final boolean hasControlCodes;
  private final Utf8Check utf8 = new Utf8Check();
  private boolean mayBeUtf8 = true;
  private boolean looksLikeUtf8;

  private Mislabelling(Charset declared) {
    this.declared = declared;
    this.hasControlCodes = declared.name().startsWith("ISO-8859-");
  }

  /** Returns a watch for a declared encoding, or null if it needs none. */
  static @Nullable Mislabelling of(Charset declared) {
    boolean singleByte = declared.canEncode() && declared.newEncoder().maxBytesPerChar() == 1;
    return singleByte ? new Mislabelling(declared) : null;
  }

  /** Takes the next bytes, and returns the place of the first control code past ASCII, or -1. */
  int indexOfControlCode(byte[] text, int from, int to) {
    mayBeUtf8 = mayBeUtf8 && utf8.validEnd(text, from, to) == to;
    int at = mayBeUtf8 || hasControlCodes ? Bytes.indexOfNonAscii(text, from, to) : -1;
    for (; at >= 0; at = Bytes.indexOfNonAscii(text, at + 1, to)) {
      int b = text[at] & 0xFF;
      looksLikeUtf8 |= b >= 0xC0 && b != CAPITAL_E_ACUTE;
      if (hasControlCodes && b < 0xA0) {
        return at;
      }
    }
    return -1;
  }

  /** Returns the error for a control code. */
  UndecodableException controlCode(byte code) {
    return isUtf8()
        ? utf8Error()
        : error(
            String.format(Locale.ROOT, "byte 0x%02X is only a control code there", code & 0xFF),
            "windows-1252, for example");
  }

  /** Returns the error of a file that has ended, if all of it was UTF-8. */
  @Nullable UndecodableException atEnd() {
    return isUtf8() && !utf8.isInsideCharacter() ? utf8Error() : null;
  }

  private boolean isUtf8() {
    return mayBeUtf8 && looksLikeUtf8;
  }

  private UndecodableException utf8Error() {
    return error("its bytes read as UTF-8", "probably UTF-8");
  }

  private UndecodableException error(String sign, String likely) {
    return new UndecodableException(
        "the file declares the encoding "
            + declared.name()
            + ", but "
            + sign
            + ": name the right encoding with --encoding ("
            + likely
            + ")");
  }
}
