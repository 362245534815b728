package dev.xsdtable.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The XSD, the mapping's settings or the request are wrong, or an input names no file. The message
 * says what to change.
 */
public final class SettingsException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Makes the exception. */
  public SettingsException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
