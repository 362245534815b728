package dev.xsdtable.schema.internal;

/** The call, the XSD or the settings are wrong. Shown as its message alone, with exit status 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }

  public UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}
