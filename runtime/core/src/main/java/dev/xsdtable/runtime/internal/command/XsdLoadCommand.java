package dev.xsdtable.runtime.internal.command;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code xsdtable load}. */
@Command(
    name = "xsdtable load",
    description = "Loads XML into BigQuery, DuckDB, Parquet or NDJSON.")
public final class XsdLoadCommand extends LoadingCommand {
  @Mixin private MappingFlags mapping = new MappingFlags();
  @Mixin private LoadFlags flags = new LoadFlags();

  @Override
  protected int run(Terminal terminal) {
    return load(mapping.source(flags.request().build()), flags, terminal);
  }
}
