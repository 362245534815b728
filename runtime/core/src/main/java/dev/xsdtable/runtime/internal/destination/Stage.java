package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.RowBatch;
import java.util.List;
import java.util.function.Consumer;

/**
 * Rows of one table, from any number of files, on their way to being committed together. It is
 * called by one thread at a time, though not always the same one.
 */
public interface Stage extends AutoCloseable {
  /**
   * Adds rows, and blocks while too many are under way.
   *
   * @param heldBytes the memory that stays in use for as long as {@code rows} is kept
   * @param rejects takes each row that the destination refuses, on any thread, at the latest before
   *     {@link #finish} returns. The other rows are stored.
   * @throws StageLostException if the rows written so far are gone
   */
  void write(RowBatch rows, long heldBytes, Consumer<DeadLetter> rejects);

  /**
   * Waits until every row is stored so that it outlives this process, and returns the handles.
   *
   * @throws StageLostException if the rows are gone
   */
  List<String> finish();

  /** Frees the stage, and abandons its rows unless it was finished. It never fails. */
  @Override
  void close();
}
