package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.schema.internal.FailureException;

/**
 * The destination would not take a commit, for want of a permission or of quota. This call has
 * changed nothing, but another may yet make the same commit.
 */
public final class CommitDeniedException extends FailureException {
  private static final long serialVersionUID = 1L;

  public CommitDeniedException(FailureException denial) {
    super(String.valueOf(denial.getMessage()), denial);
  }
}
