package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.LoadRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to get at the text of files: a load's input, and samples. */
public final class ReadingFlags {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of the input, whatever it declares.")
  private @Nullable String encoding;

  @Mixin private LeniencyFlags leniency = new LeniencyFlags();

  @Mixin private EndpointFlags endpoints = new EndpointFlags();

  /** Returns a request that reads files so. */
  public LoadRequest.Builder request() {
    return leniency.applyTo(endpoints.request()).encoding(encoding);
  }
}
