package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.LoadRequest;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The INPUT part of the command line, and the flags that say how to get at its text. */
public final class InputFlags {
  @Mixin private ReadingFlags reading = new ReadingFlags();

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "A file, folder or glob: local, gs:// or s3://; or - for standard input.")
  private List<String> inputs = new ArrayList<>();

  /** Returns a request that has these inputs. */
  public LoadRequest.Builder request() {
    return reading.request().from(inputs.toArray(String[]::new));
  }
}
