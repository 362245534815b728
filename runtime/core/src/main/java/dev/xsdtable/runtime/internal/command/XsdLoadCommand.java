package dev.xsdtable.runtime.internal.command;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code xsdtable load}. */
@Command(
    name = "xsdtable load",
    description = {
      "Loads XML into BigQuery, DuckDB, Parquet or NDJSON. For example:",
      "",
      "  xsdtable load --xsd orders.xsd --row Order=orders --to my-project:sales gs://my-bucket/in/",
      ""
    })
public final class XsdLoadCommand extends LoadingCommand {
  @Mixin private MappingFlags mapping = new MappingFlags();
  @Mixin private LoadFlags flags = new LoadFlags();

  @Override
  protected int run(Terminal terminal) {
    return load(mapping.source(flags.request().build()), flags, terminal);
  }
}
