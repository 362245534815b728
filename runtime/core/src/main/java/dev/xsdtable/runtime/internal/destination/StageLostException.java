package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.schema.internal.FailureException;

/** Staged rows are not visible and never will be. Their files can be staged again. */
public final class StageLostException extends FailureException {
  private static final long serialVersionUID = 1L;

  public StageLostException(String message) {
    super(message);
  }
}
