package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.schema.internal.FailureException;
import java.util.List;
import java.util.Map;

/**
 * Fails a pipeline, and takes the account of the load to its launcher. It has no cause, since that
 * of a cloud client may not survive the journey.
 */
final class LoadFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Report report;

  LoadFailedException(Report report) {
    super(String.join("\n", report.errors()));
    this.report = report;
  }

  /** Returns the failure of a worker, after which nothing is committed. */
  static LoadFailedException of(FailureException failure) {
    Map<String, Long> counts =
        failure instanceof FileFailedException ? Map.of(Report.FILES_FAILED, 1L) : Map.of();
    return new LoadFailedException(
        new Report(counts, List.of(String.valueOf(failure.getMessage()))));
  }

  Report report() {
    return report;
  }
}
