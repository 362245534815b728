package dev.xsdtable.beam;

import dev.xsdtable.beam.internal.JobFlags;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import java.io.PrintStream;
import java.util.List;
import org.apache.beam.sdk.Pipeline;

/** {@code xsdtable load} as a pipeline. It takes that command's arguments, and Beam's own. */
public final class BeamLoader {
  private BeamLoader() {}

  /** Loads, and if that fails ends the process with the exit status. */
  public static void main(String[] args) {
    int status = execute(System.out, System.err, args);
    if (status != 0) {
      System.exit(status);
    }
  }

  static int execute(PrintStream out, PrintStream err, String... args) {
    if (List.of(args).contains("--help") || List.of(args).contains("-h")) {
      out.print(JobFlags.usage());
      return 0;
    }
    try {
      XsdTableIO io = XsdTableIO.fromArgs(args);
      Pipeline pipeline = Pipeline.create(io.pipelineOptions());
      pipeline.apply(io.load());
      return io.run(pipeline, err);
    } catch (UsageException e) {
      err.println(e.getMessage());
      return 2;
    } catch (FailureException e) {
      err.println(e.getMessage());
      return 1;
    }
  }
}
