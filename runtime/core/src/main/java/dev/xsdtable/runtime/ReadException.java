package dev.xsdtable.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Reading has met a bad record, or a file that cannot be read. All records before it have been
 * given.
 */
public final class ReadException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Problem problem;

  /** Makes the exception for a problem. */
  public ReadException(Problem problem, @Nullable Throwable cause) {
    super(problem.toString(), cause);
    this.problem = problem;
  }

  /** Returns what is wrong, and where. */
  public Problem problem() {
    return problem;
  }
}
