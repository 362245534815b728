package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.schema.internal.FailureException;

/** A commit has failed for good, and would fail again if its files were staged anew. */
public final class CommitRefusedException extends FailureException {
  private static final long serialVersionUID = 1L;

  public CommitRefusedException(String message) {
    super(message);
  }

  public CommitRefusedException(String message, Throwable cause) {
    super(message, cause);
  }
}
