package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.InputFormat;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.read.DeadLetterConverter;
import dev.xsdtable.runtime.internal.read.FileConverter;
import dev.xsdtable.runtime.internal.read.ReadSettings;
import dev.xsdtable.runtime.internal.read.XmlFileConverter;
import dev.xsdtable.runtime.internal.read.lines.LineFileConverter;
import dev.xsdtable.runtime.internal.read.lines.RecordFunction;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.runtime.internal.step.udf.PythonPool;
import dev.xsdtable.runtime.internal.step.udf.UdfFileConverter;
import dev.xsdtable.runtime.internal.step.udf.UdfSpec;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.check.Checks;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.model.TableSpec;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.PrintStream;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * How input becomes rows: which reader, which function after it, and which tables at the end.
 *
 * @param source the mapping by which XML is read; null if the input is lines
 * @param target the mapping whose tables take the rows. It differs from the source only if a
 *     function stands between them.
 * @param deadLetters whether the input files are dead letters, which hold the records
 * @param udf the user's Python function
 */
public record Conversion(
    @Nullable Mapping source, Mapping target, boolean deadLetters, @Nullable UdfSpec udf) {
  /** Refuses several tables where records carry no sign of theirs. */
  public Conversion {
    int tables = Math.max(target.tables().size(), source == null ? 0 : source.tables().size());
    if ((source == null || udf != null) && tables > 1) {
      throw new UsageException(
          (udf != null ? "--udf" : "--input-format json")
              + " loads one table, and the mapping has "
              + tables);
    }
  }

  /** Returns the conversion into a mapping's own tables. */
  public static Conversion of(Mapping mapping, InputFormat format, @Nullable UdfSpec udf) {
    return new Conversion(
        isLines(format, udf) ? null : mapping, mapping, format == InputFormat.DEAD_LETTERS, udf);
  }

  /**
   * Returns the conversion that the command line's settings describe.
   *
   * @param inferring makes the mapping for settings with neither an XSD nor a schema
   */
  public static Conversion of(
      MappingSettings settings,
      InputFormat format,
      @Nullable UdfSpec udf,
      Function<MappingSettings, Mapping> inferring) {
    TableSettings shared = settings.shared();
    boolean letters = format == InputFormat.DEAD_LETTERS;
    boolean describesXml = !settings.xsds().isEmpty() || !settings.tables().isEmpty();
    boolean lines = isLines(format, udf) || (letters && !describesXml);
    if (settings.xsds().isEmpty() && shared.schema() == null) {
      if (lines || letters) {
        throw new UsageException(
            "--input-format "
                + format
                + " needs --schema FILE or --xsd FILE to say what the columns are");
      }
      return of(usable(inferring.apply(settings)), format, udf);
    }
    if (lines || udf == null || shared.schema() == null) {
      Mapping mapping = usable(Mappings.build(settings));
      return new Conversion(lines ? null : mapping, mapping, letters, udf);
    }
    // The schema describes the function's results, and says nothing of the XML before it.
    MappingSettings reading =
        settings.toBuilder()
            .shared(
                shared.toBuilder()
                    .schema(null)
                    .baseline(null)
                    .partitionBy(null)
                    .clusterBy(List.of())
                    .build())
            .build();
    MappingSettings writing =
        settings.toBuilder()
            .xsds(List.of())
            .samples(List.of())
            .reading(ReadOptions.DEFAULT)
            .shared(
                shared.toBuilder().contexts(List.of()).excludes(List.of()).types(List.of()).build())
            .build();
    return new Conversion(
        usable(settings.xsds().isEmpty() ? inferring.apply(reading) : Mappings.build(reading)),
        usable(Mappings.build(writing)),
        letters,
        udf);
  }

  private static boolean isLines(InputFormat format, @Nullable UdfSpec udf) {
    return format == InputFormat.JSON || (format == InputFormat.LINES && udf != null);
  }

  private static Mapping usable(Mapping mapping) {
    Checks.requireUsable(mapping);
    return mapping;
  }

  /** Returns the tables that take the rows. */
  public List<TableSpec> tables() {
    return target.tables().stream().map(TableMapping::spec).toList();
  }

  /** Returns the converters that go from parser events straight to rows. */
  public IntFunction<RecordConverter> transcoders() {
    return table -> new Transcoder(Objects.requireNonNull(source), table);
  }

  /**
   * Starts the threads and processes that convert.
   *
   * @param converters makes a converter of XML records for a table of the source
   * @param inputs finds the function's file
   * @param printed takes what the function prints
   */
  public FileConverter open(
      IntFunction<RecordConverter> converters,
      ReadSettings settings,
      Inputs inputs,
      PrintStream printed) {
    RecordFunction function =
        udf == null
            ? RecordFunction.IDENTITY
            : new PythonPool(udf, inputs.list(List.of(udf.file())).get(0), printed);
    TableMapping table = target.tables().get(0);
    if (source == null) {
      boolean provenance =
          table.shape().columns().stream().anyMatch(column -> column.source() == Source.FILE);
      return new LineFileConverter(
          table.spec(), target.options(), settings, function, provenance, deadLetters);
    }
    FileConverter xml =
        deadLetters
            ? new DeadLetterConverter(source, converters, settings)
            : new XmlFileConverter(source, converters, settings);
    return udf == null
        ? xml
        : new UdfFileConverter(
            xml,
            source.tables().get(0),
            table.spec(),
            source.options(),
            function,
            settings.threads());
  }
}
