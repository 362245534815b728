package dev.xsdtable.runtime.internal.xml;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Locale;

/** Bytes are not text in the encoding in which they are read. The message is for the user. */
public final class UndecodableException extends IOException {
  private static final long serialVersionUID = 1L;

  UndecodableException(String message) {
    super(message);
  }

  static UndecodableException invalid(int firstByte, Charset charset) {
    return new UndecodableException(
        String.format(
            Locale.ROOT,
            "byte 0x%02X is not valid %s here. The file is probably in another encoding:"
                + " name it with --encoding (windows-1252, for example)",
            firstByte & 0xFF,
            charset.name()));
  }

  static UndecodableException cutOff(Charset charset) {
    return new UndecodableException(
        "the file ends inside a character: it is cut off, or its encoding is not "
            + charset.name());
  }
}
