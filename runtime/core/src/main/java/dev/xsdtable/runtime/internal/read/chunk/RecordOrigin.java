package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;

/**
 * Ties the records of an {@linkplain Chunk#excerpt excerpt} to the text that they were cut from.
 */
public interface RecordOrigin {
  /** Appends the keys of the record that starts at a place of the excerpt to its row. */
  void writeKeys(int start, RowWriter row);

  /** Returns the letter of that record, with the rows inside it. Any thread may ask. */
  DeadLetter letter(int start, int fault, String path, String error);
}
