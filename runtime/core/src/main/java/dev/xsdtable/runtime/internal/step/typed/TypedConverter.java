package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.Transform;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.FailureException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;

/**
 * The typed way: a record becomes a JAXB object, the user's transform turns that into others, and
 * each of those becomes a row.
 *
 * @param <T> the class of the row element
 */
public final class TypedConverter<T> implements RecordConverter {
  private final String rowName;
  private final ObjectReader<T> reader;
  private final Transform<T> transform;
  private final ObjectWriter<T> writer;
  private final RowWriter rows = new RowWriter();

  /** Makes a converter for one thread; the transform may be shared with others. */
  public TypedConverter(TableBinding<T> table, Transform<T> transform) {
    this.rowName = table.table().path().element().getLocalPart();
    this.reader = table.newReader();
    this.transform = transform;
    this.writer = table.newWriter();
  }

  @Override
  public void convert(XMLStreamReader2 in, Output out) throws XMLStreamException {
    T record = reader.read(in, out.namespaces(), out.undeclaredFields());
    if (record == null) {
      out.row(reader.transcoded().bytes(), 0, reader.transcoded().size());
      out.notes().addAll(reader.notes());
      return;
    }
    List<T> results = apply(record);
    // All are converted before any is passed on, since a bad record must give no rows.
    int[] ends = new int[results.size()];
    Notes written = new Notes();
    rows.reset();
    for (int i = 0; i < ends.length; i++) {
      try {
        writer.write(results.get(i), reader.names(), rows, written);
      } catch (BadRecordException e) {
        throw new BadRecordException(e.path(), "after the transform, " + e.error());
      }
      reader.appendUnknown(rows);
      ends[i] = rows.size();
    }
    for (int i = 0, start = 0; i < ends.length; start = ends[i++]) {
      out.row(rows.bytes(), start, ends[i] - start);
    }
    if (ends.length > 0) {
      count(reader.notes(), written, out.notes());
    }
  }

  private List<T> apply(T record) {
    List<T> results = new ArrayList<>(1);
    Iterable<? extends T> returned;
    try {
      returned = transform.apply(record);
      if (returned != null) {
        returned.forEach(results::add);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("the transform was interrupted", e);
    } catch (Exception | AssertionError | StackOverflowError e) {
      throw new BadRecordException(rowName, "the transform threw " + describe(e));
    }
    if (returned == null || results.contains(null)) {
      throw new BadRecordException(
          rowName, "the transform returned null; to drop a record, return an empty list");
    }
    return results;
  }

  /** Names an exception, and the innermost place outside the JDK that it came through. */
  private static String describe(Throwable thrown) {
    return thrown
        + Arrays.stream(thrown.getStackTrace())
            .filter(frame -> !frame.getClassName().matches("(java|javax|jdk|sun)\\..*"))
            .findFirst()
            .map(frame -> " at " + frame)
            .orElse("");
  }

  /**
   * Counts what the record lost, and what its rows lost beyond that: digits that the object carried
   * show in both counts, and were dropped once.
   */
  private static void count(Notes read, Notes written, Notes total) {
    total.addAll(read);
    written
        .counts()
        .forEach(
            (key, count) -> {
              long more = count - read.counts().getOrDefault(key, 0L);
              if (more > 0) {
                total.add(key.kind(), key.subject(), more);
              }
            });
  }

  @Override
  public void convertContext(int column, XMLStreamReader2 in, Output out)
      throws XMLStreamException {
    reader.convertContext(column, in, out);
  }
}
