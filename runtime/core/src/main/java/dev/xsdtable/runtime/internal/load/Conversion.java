package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.InputFormat;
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
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.codec.MappingCodec;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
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
    @Nullable Mapping source, Mapping target, boolean deadLetters, @Nullable UdfSpec udf)
    implements Serializable {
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

  static boolean isLines(InputFormat format, @Nullable UdfSpec udf) {
    return format == InputFormat.JSON || (format == InputFormat.LINES && udf != null);
  }

  /** Returns the tables that take the rows. */
  public List<TableSpec> tables() {
    return target.tables().stream().map(TableMapping::spec).toList();
  }

  /** Returns the conversion for rows of one table that come from no file. */
  public Conversion onlyInto(int table) {
    return new Conversion(
        null,
        new Mapping(
            List.of(target.tables().get(table)),
            target.options(),
            target.outline(),
            target.documents(),
            List.of(),
            List.of()),
        false,
        null);
  }

  /** Returns the converters that go from parser events straight to rows. */
  public IntFunction<RecordConverter> transcoders() {
    return table -> new Transcoder(Objects.requireNonNull(source), table);
  }

  /**
   * Starts the threads and processes that convert.
   *
   * @param converters makes a converter of XML records for a table of the source
   * @param printed takes each line that the function prints
   */
  FileConverter open(
      IntFunction<RecordConverter> converters, ReadSettings settings, Consumer<String> printed) {
    RecordFunction function = udf == null ? RecordFunction.IDENTITY : new PythonPool(udf, printed);
    TableMapping table = target.tables().get(0);
    if (source == null) {

      return new LineFileConverter(table, target.options(), settings, function, deadLetters);
    }
    FileConverter xml =
        deadLetters
            ? new DeadLetterConverter(source, converters, settings)
            : new XmlFileConverter(source, converters, settings);
    return udf == null
        ? xml
        : new UdfFileConverter(
            xml, source.tables().get(0), table, source.options(), function, settings);
  }

  /** Mappings travel in the form in which generated loaders hold them. */
  private Object writeReplace() {
    String to = MappingCodec.write(target);
    String from = source == null ? null : MappingCodec.write(source);
    return new Stored(to.equals(from) ? to : from, to, deadLetters, udf);
  }

  private record Stored(
      @Nullable String source, String target, boolean deadLetters, @Nullable UdfSpec udf)
      implements Serializable {
    private Object readResolve() {
      Mapping to = MappingCodec.read(target);
      return new Conversion(
          source == null ? null : source.equals(target) ? to : MappingCodec.read(source),
          to,
          deadLetters,
          udf);
    }
  }
}
