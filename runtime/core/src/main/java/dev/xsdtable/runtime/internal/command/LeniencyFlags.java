package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.LoadRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for XML that is not well-formed, or does not stand alone. */
public final class LeniencyFlags {
  @Option(
      names = "--repair",
      description = "Read XML that is not well-formed but has only one reading, as with a bare &.")
  private boolean repair;

  @Option(
      names = "--dtd",
      paramLabel = "FILE",
      description = "Take entities and attribute defaults from this DTD.")
  private @Nullable String dtd;

  /** Adds these flags to a request, and returns it. */
  public LoadRequest.Builder applyTo(LoadRequest.Builder request) {
    return request.repair(repair).dtd(dtd);
  }
}
