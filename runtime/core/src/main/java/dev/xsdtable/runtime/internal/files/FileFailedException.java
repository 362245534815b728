package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.schema.internal.FailureException;
import java.io.IOException;

/** A file cannot be loaded, while others still can. */
public final class FileFailedException extends FailureException {
  private static final long serialVersionUID = 1L;

  private final Problem problem;

  public FileFailedException(Problem problem) {
    super(problem.toString());
    this.problem = asError(problem);
  }

  public FileFailedException(Problem problem, Throwable cause) {
    super(problem.toString(), cause);
    this.problem = asError(problem);
  }

  /** Returns the failure of a file whose bytes cannot be had. */
  public static FileFailedException unreadable(String file, IOException e) {
    return new FileFailedException(
        LoadRule.UNREADABLE_FILE.problem(file, "cannot be read: " + e.getMessage()), e);
  }

  public Problem problem() {
    return problem;
  }

  /** A bad record that cannot be set aside is an error of its file. */
  private static Problem asError(Problem p) {
    return new Problem(
        Problem.Severity.ERROR, p.rule(), p.file(), p.line(), p.column(), p.path(), p.message());
  }
}
