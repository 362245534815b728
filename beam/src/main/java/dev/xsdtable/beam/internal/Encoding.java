package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import java.io.Serializable;

/**
 * Turns the elements of a write into row bytes. Each {@code DoFn} has its own copy.
 *
 * @param <T> the class of the elements
 */
public interface Encoding<T> extends Serializable {
  /**
   * Appends an element's row, and counts what it loses.
   *
   * @throws BadRecordException if the element cannot be a row
   */
  void write(T element, RowWriter out, Notes notes);
}
