package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.internal.load.Conversion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code xsdtable load}. */
@Command(name = "xsdtable load", description = "Loads XML into BigQuery, DuckDB or NDJSON.")
public final class XsdLoadCommand extends Subcommand {
  @Mixin private MappingFlags mappingFlags = new MappingFlags();
  @Mixin private LoadFlags flags = new LoadFlags();

  @Override
  protected int run(Terminal terminal) {
    try (Inference inference = new Inference(flags, terminal)) {
      Conversion conversion =
          Conversion.of(mappingFlags.settings(), flags.format(), flags.udf(), inference::mapping);
      mappingFlags.enforceBaselines(conversion.target(), terminal);
      return new LoadRun(flags, inference.terminal()).run(conversion, conversion.transcoders());
    }
  }
}
