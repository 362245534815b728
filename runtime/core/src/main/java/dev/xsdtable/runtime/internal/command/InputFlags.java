package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.LoadRequest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The INPUT part of the command line, and the flags that say how to get at its text. */
public final class InputFlags {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of the input, whatever it declares.")
  private @Nullable String encoding;

  @Mixin private LeniencyFlags leniency = new LeniencyFlags();

  @Mixin private EndpointFlags endpoints = new EndpointFlags();

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "A file, folder or glob: local, gs:// or s3://; or - for standard input.")
  private List<String> inputs = new ArrayList<>();

  /** Returns a request that has these inputs. */
  public LoadRequest.Builder request() {
    return leniency
        .applyTo(endpoints.request())
        .from(inputs.toArray(String[]::new))
        .encoding(encoding);
  }
}
