package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.step.typed.ObjectWriter;
import org.jspecify.annotations.Nullable;

/**
 * Encodes JAXB objects with their table's generated converter.
 *
 * @param <T> the class of the row element
 */
public final class ObjectEncoding<T> implements Encoding<T> {
  private static final long serialVersionUID = 1L;

  private final TableReference<T> table;
  private transient @Nullable ObjectWriter<T> writer;

  public ObjectEncoding(TableReference<T> table) {
    this.table = table;
  }

  @Override
  public void write(T object, RowWriter out, Notes notes) {
    if (writer == null) {
      writer = table.binding().newWriter();
    }
    writer.write(object, out, notes);
  }
}
