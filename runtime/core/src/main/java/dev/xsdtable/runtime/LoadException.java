package dev.xsdtable.runtime;

import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A file, or the whole load, has failed. Some rows may have been committed, and the result says
 * which.
 *
 * <pre>{@code
 * try {
 *   loader.load(request);
 * } catch (LoadException e) {
 *   alert(e.result().filesFailed(), e.result().problems());
 * }
 * }</pre>
 */
public final class LoadException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final LoadResult result;

  /** Makes the exception for a result that has an error. */
  public LoadException(LoadResult result, @Nullable Throwable cause) {
    super(
        result.problems().stream()
            .filter(problem -> problem.severity() == Problem.Severity.ERROR)
            .map(Problem::toString)
            .collect(Collectors.joining("\n")),
        cause);
    this.result = result;
  }

  /** Returns what the load did before it ended. */
  public LoadResult result() {
    return result;
  }
}
