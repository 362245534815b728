package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.internal.load.Conversion;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Mapping;
import java.util.function.IntFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The command line of a generated loader: {@code xsdtable load} with the mapping built in. */
@Command(name = "loader", description = "Loads XML into BigQuery, DuckDB or NDJSON.")
public final class LoadCommand extends Subcommand {
  private final Mapping mapping;
  private final IntFunction<RecordConverter> converters;

  @Mixin private LoadFlags flags = new LoadFlags();

  /** Takes what makes a converter for a table of the mapping. */
  public LoadCommand(Mapping mapping, IntFunction<RecordConverter> converters) {
    this.mapping = mapping;
    this.converters = converters;
  }

  @Override
  protected int run(Terminal terminal) {
    Conversion conversion = Conversion.of(mapping, flags.format(), flags.udf());
    if (conversion.source() == null && !(converters.apply(0) instanceof Transcoder)) {
      throw new UsageException(
          "--input-format "
              + flags.format()
              + " has no XML records for this loader's transform to take");
    }
    return new LoadRun(flags, terminal).run(conversion, converters);
  }
}
