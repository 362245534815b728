package dev.xsdtable.schema.internal;

/** The data, a check or a service failed. Shown as its message alone, with exit status 1. */
public class FailureException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public FailureException(String message) {
    super(message);
  }

  public FailureException(String message, Throwable cause) {
    super(message, cause);
  }
}
