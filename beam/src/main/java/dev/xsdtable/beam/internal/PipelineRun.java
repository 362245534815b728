package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.command.Summary;
import dev.xsdtable.schema.internal.UsageException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;

/** Runs a pipeline, and ends as the command does: with a summary and an exit status. */
public final class PipelineRun {
  private PipelineRun() {}

  /** Returns the exit status. A failure that is not the load's own is thrown. */
  public static int run(Pipeline pipeline, JobFlags flags, PrintStream err) {
    Instant start = Instant.now();
    Report report;
    try {
      PipelineResult running = pipeline.run();
      if (flags.template()) {
        return 0;
      }
      PipelineResult.State state = running.waitUntilFinish();
      if (state != PipelineResult.State.DONE) {
        err.println("The job ended as " + state + "; its log says why, and what was committed");
        return 1;
      }
      report = Report.of(running.metrics());
    } catch (RuntimeException e) {
      Throwable cause = e;
      while (cause != null
          && !(cause instanceof LoadFailedException || cause instanceof UsageException)) {
        cause = cause.getCause();
      }
      if (cause == null) {
        throw e;
      }
      if (!(cause instanceof LoadFailedException failed)) {
        err.println(cause.getMessage());
        return 2;
      }
      report = failed.report();
    }
    Duration elapsed = Duration.between(start, Instant.now());
    Summary.print(report.toResult(), elapsed, err);
    Path file = flags.load().report();
    if (file != null) {
      Summary.report(report.toResult(), elapsed, file, err);
    }
    return report.errors().isEmpty() ? 0 : 1;
  }
}
