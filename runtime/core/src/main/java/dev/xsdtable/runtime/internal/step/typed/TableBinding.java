package dev.xsdtable.runtime.internal.step.typed;

import static java.util.stream.Collectors.joining;

import dev.xsdtable.runtime.Row;
import dev.xsdtable.runtime.generated.Converter;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.TableMapping;
import jakarta.xml.bind.JAXBException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.glassfish.jaxb.runtime.api.JAXBRIContext;
import org.glassfish.jaxb.runtime.v2.ContextFactory;
import org.glassfish.jaxb.runtime.v2.runtime.JAXBContextImpl;
import org.jspecify.annotations.Nullable;

/**
 * Joins one table of a mapping to its generated classes. Thread-safe; each thread asks it for a
 * reader, a writer or both.
 *
 * @param <T> the class of the row element
 */
public final class TableBinding<T> {
  /** As it is to the transcoder, whether or not the XSD allows {@code xsi:nil} there. */
  private static final Map<String, Object> NIL_IS_ALWAYS_NULL =
      Map.of(JAXBRIContext.TREAT_EVERYTHING_NILLABLE, true);

  private final Mapping mapping;
  private final int index;
  private final TableSchema schema;
  private final Class<T> type;
  private final List<Class<?>> objectFactories;
  private final Converter<T> converter;
  private final Map<String, String> uncarried;
  private final Queue<ObjectWriter<T>> idleWriters = new ConcurrentLinkedQueue<>();
  private @Nullable JAXBContextImpl context;

  /**
   * Binds the table of this name.
   *
   * @param uncarried why the classes cannot hold a column's values, by the column's path
   */
  public TableBinding(
      Mapping mapping,
      String name,
      Class<T> type,
      List<Class<?>> objectFactories,
      Converter<T> converter,
      Map<String, String> uncarried) {
    this.mapping = mapping;
    this.index = mapping.tables().stream().map(TableMapping::name).toList().indexOf(name);
    if (index < 0) {
      throw new UsageException(
          "the mapping has no table " + name + ", so the generated code is stale; build again");
    }
    this.schema = table().schema();
    this.type = type;
    this.objectFactories = objectFactories;
    this.converter = converter;
    this.uncarried = uncarried;
  }

  public Mapping mapping() {
    return mapping;
  }

  /** Returns the table's position in the mapping. */
  public int index() {
    return index;
  }

  public TableMapping table() {
    return mapping.tables().get(index);
  }

  public TableSchema schema() {
    return schema;
  }

  public Class<T> type() {
    return type;
  }

  Converter<T> converter() {
    return converter;
  }

  /**
   * Makes sure that records can be read as objects with nothing lost.
   *
   * @throws UsageException if they cannot, naming the columns
   */
  public void requireCarried() {

    if (!uncarried.isEmpty()) {
      throw new UsageException(
          uncarried.entrySet().stream()
              .map(e -> "\n  column " + e.getKey() + ": " + e.getValue())
              .collect(
                  joining(
                      "",
                      "table "
                          + table().name()
                          + " cannot have a transform, as its objects would lose values:",
                      "\nDrop the setting for that column, bind its property to String in a .xjb file,"
                          + " or load the table without a transform.")));
    }
  }

  /**
   * Returns a reader of records as objects, for one thread.
   *
   * @throws UsageException as {@link #requireCarried} does
   */
  public ObjectReader<T> newReader() {
    requireCarried();
    return new ObjectReader<>(this);
  }

  /** Returns a writer of objects as rows, for one thread. */
  public ObjectWriter<T> newWriter() {
    return new ObjectWriter<>(this);
  }

  /** Does as {@link dev.xsdtable.runtime.Table#toRow} says. */
  public Row toRow(T object) {
    Objects.requireNonNull(object, "object");
    ObjectWriter<T> writer = Objects.requireNonNullElseGet(idleWriters.poll(), this::newWriter);
    try {
      RowWriter row = new RowWriter();
      Notes notes = new Notes();
      writer.write(object, row, notes);
      int tablePrefix = table().name().length() + 1;
      return new EncodedRow(
          schema,
          row.toByteArray(),
          notes.counts().keySet().stream().map(k -> k.subject().substring(tablePrefix)).toList());
    } catch (BadRecordException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } finally {
      idleWriters.add(writer);
    }
  }

  /** Returns JAXB's context, which is slow to make and which many converters never need. */
  public synchronized JAXBContextImpl context() {
    if (context == null) {
      Class<?>[] classes =
          Stream.concat(objectFactories.stream(), Stream.of(type)).toArray(Class<?>[]::new);
      try {
        // By name, since another provider on the class path would not take our events.
        context = (JAXBContextImpl) ContextFactory.createContext(classes, NIL_IS_ALWAYS_NULL);
      } catch (JAXBException e) {
        throw new UsageException(
            "JAXB refuses the classes of table " + table().name() + ": " + e, e);
      }
    }
    return context;
  }
}
