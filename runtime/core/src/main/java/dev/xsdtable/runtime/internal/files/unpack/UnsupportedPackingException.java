package dev.xsdtable.runtime.internal.files.unpack;

import java.io.IOException;

/** An archive may well be whole, but uses a feature that is not read. */
final class UnsupportedPackingException extends IOException {
  private static final long serialVersionUID = 1L;

  UnsupportedPackingException(String message) {
    super(message);
  }
}
