package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.Table;
import dev.xsdtable.runtime.Transform;
import dev.xsdtable.runtime.generated.GeneratedMapping;
import dev.xsdtable.runtime.internal.load.Conversion;
import dev.xsdtable.runtime.internal.read.ReadSettings;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.step.typed.Transforms;
import dev.xsdtable.runtime.internal.step.udf.UdfSpec;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.codec.MappingCodec;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * How files become rows, in a form that travels to workers.
 *
 * @param source the stored mapping by which XML is read; null if the input is lines
 * @param target the stored mapping of the tables; null if it is the source
 * @param deadLetters whether the files are dead letters
 * @param function the user's Python function
 * @param settings how the bytes are read
 * @param generatedIn the package of the mapping's generated classes, if it has any
 * @param steps the user's typed steps
 */
public record Reading(
    @Nullable String source,
    @Nullable String target,
    boolean deadLetters,
    @Nullable ShippedFunction function,
    Settings settings,
    @Nullable String generatedIn,
    List<Step<?>> steps)
    implements Serializable {

  /** The time is that of the launch, so that a retry gives the same {@code _loaded_at}. */
  record Settings(
      LoadRequest endpoints,
      int threads,
      @Nullable String encoding,
      Instant loadedAt,
      boolean checksums)
      implements Serializable {}

  record Step<T>(TableReference<T> table, Transform<T> transform) implements Serializable {
    void addTo(Transforms transforms) {
      transforms.add(table.binding(), transform);
    }
  }

  /** Returns the reading that the flags describe. */
  public static Reading of(JobFlags flags) {
    return of(flags, flags.conversion(), null);
  }

  /** Returns the reading by the mapping that a class was generated with. */
  public static Reading of(JobFlags flags, Class<?> generated) {
    flags.requireNoMapping();
    Mapping mapping = GeneratedMapping.beside(generated);
    return of(
        flags,
        Conversion.of(mapping, flags.load().format(), flags.load().udf()),
        generated.getPackageName());
  }

  private static Reading of(JobFlags flags, Conversion conversion, @Nullable String generatedIn) {
    LoadRequest options = flags.options();
    Charset encoding = flags.load().encoding();
    String source = conversion.source() == null ? null : MappingCodec.write(conversion.source());
    String target = MappingCodec.write(conversion.target());
    return new Reading(
        source,
        target.equals(source) ? null : target,
        conversion.deadLetters(),
        conversion.udf() == null ? null : ShippedFunction.of(conversion.udf(), options),
        new Settings(
            options,
            options.threads(),
            encoding == null ? null : encoding.name(),
            Instant.now(),
            options.bookmarks() != null),
        generatedIn,
        List.of());
  }

  /** Returns this reading with a step for one more table. */
  public <T> Reading with(Table<T> table, Transform<T> transform) {
    if (!table.getClass().getPackageName().equals(generatedIn)) {
      throw new IllegalArgumentException(
          table.getClass().getName() + " needs load(Loader.class), with the loader of its package");
    }
    if (source == null) {
      throw new UsageException("This --input-format has no XML records for a transform to take");
    }
    List<Step<?>> more = new ArrayList<>(steps);
    more.add(new Step<>(new TableReference<>(table.getClass()), transform));
    Reading reading =
        new Reading(source, target, deadLetters, function, settings, generatedIn, more);
    reading.converters(reading.conversion(null)); // Refuses here what every worker would.
    return reading;
  }

  /** Refuses flags under which the records would not be JAXB objects. */
  public void requireObjects() {
    if (source == null || function != null) {
      throw new UsageException("Objects are read from XML, with no --udf; use readRows()");
    }
  }

  /** Returns the tables that take the rows. */
  public List<TableSpec> tables() {
    return conversion(null).tables();
  }

  Conversion conversion(@Nullable UdfSpec udf) {
    Mapping from = source == null ? null : MappingCodec.read(source);
    Mapping to = target == null ? Objects.requireNonNull(from) : MappingCodec.read(target);
    return new Conversion(from, to, deadLetters, udf);
  }

  IntFunction<RecordConverter> converters(Conversion conversion) {
    if (steps.isEmpty()) {
      return conversion.transcoders();
    }
    Transforms transforms = new Transforms();
    steps.forEach(step -> step.addTo(transforms));
    return transforms.converters(conversion.target());
  }

  ReadSettings readSettings() {
    return new ReadSettings(
        settings.threads(),
        settings.encoding() == null ? null : Charset.forName(settings.encoding()),
        Clock.fixed(settings.loadedAt(), ZoneOffset.UTC));
  }
}
