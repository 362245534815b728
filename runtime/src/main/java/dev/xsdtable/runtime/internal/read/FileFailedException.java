package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.schema.internal.FailureException;

/**
 * A file cannot be loaded, while others still can. The message starts with its name, and line if
 * there is one.
 */
public final class FileFailedException extends FailureException {
  private static final long serialVersionUID = 1L;

  public FileFailedException(String message) {
    super(message);
  }

  public FileFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
