package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.InputFormat;
import dev.xsdtable.runtime.LoadRequest;
import java.util.ArrayList;
import java.util.List;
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

  @Option(
      names = "--input-format",
      paramLabel = "FORMAT",
      description = "xml (default), json, csv, lines or dead-letters.")
  private InputFormat format = InputFormat.XML;

  @Option(
      names = "--xml-in",
      paramLabel = "NAME",
      description = "The XML is the text of this CSV column, JSON member or element.")
  private @Nullable String xmlIn;

  @Option(
      names = "--members",
      paramLabel = "GLOB",
      description = "Read only these members of an archive, such as **/*.xml.")
  private List<String> members = new ArrayList<>();

  @Mixin private LeniencyFlags leniency = new LeniencyFlags();

  @Mixin private EndpointFlags endpoints = new EndpointFlags();

  /** Returns a request that reads files so. */
  public LoadRequest.Builder request() {
    return leniency
        .applyTo(endpoints.request())
        .encoding(encoding)
        .inputFormat(format)
        .xmlIn(xmlIn)
        .members(members.toArray(String[]::new));
  }
}
