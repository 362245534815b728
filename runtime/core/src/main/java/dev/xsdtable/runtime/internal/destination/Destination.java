package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.time.Duration;
import java.util.List;

/**
 * Where rows go. Every destination follows one protocol:
 *
 * <ol>
 *   <li>{@link #prepare} makes the tables ready.
 *   <li>{@link #stage} stores rows invisibly, and gives handles to them. A handle is plain text,
 *       and means the same in any process.
 *   <li>The loader records the handles and their files in the bookmarks, if there are any.
 *   <li>{@link #commit} makes the rows visible. It may be repeated, by any process, which is how an
 *       unknown outcome is settled: the destination itself says what became of the handles.
 * </ol>
 *
 * <p>Calls may come from different threads. Failures are {@code FailureException}s of one line.
 */
public interface Destination extends AutoCloseable {
  /** Returns how this destination wants to be fed. */
  CommitPolicy commitPolicy();

  /**
   * Returns the most streams, of those that BigQuery rations, that the stages of so many tables
   * make.
   */
  default int maxStreams(int tables) {
    return tables;
  }

  /** Returns the table's full name, for messages and bookmarks. It asks no service. */
  String address(TableSpec table);

  /**
   * Creates the tables that are missing, compares the others with their specs, and applies the safe
   * changes. If any change is refused, none is applied. A process that only stages does not call
   * it.
   */
  void prepare(List<TableSpec> tables);

  /**
   * Returns what tells this prepared table from every other, and from an earlier one of its name
   * that was dropped. It is looked up afresh at each call.
   */
  String identity(TableSpec table);

  /**
   * Returns whether a prepared table has rows that may have come from an earlier one of its name.
   * It is asked when bookmarks meet a new {@link #identity}.
   */
  default boolean holdsRows(TableSpec table) {
    return false;
  }

  /** Starts to store rows that nobody can see. One stage for each table may be open at a time. */
  Stage stage(TableSpec table);

  /**
   * Makes the rows of finished stages visible, all or none, unless this very commit was made
   * before. On return, they are visible. Any exception but those below leaves the outcome unknown,
   * to be settled by calling again.
   *
   * @throws StageLostException if they are not visible and never will be, but may be staged again
   * @throws CommitRefusedException if they are not visible and never will be, nor would a new try
   * @throws CommitDeniedException if this call was turned away, and has changed nothing
   */
  void commit(TableSpec table, Commit commit);

  /**
   * Returns handles that hold no rows, for a commit that no bookmarks record and that may be
   * repeated with its rows staged anew. Of all the commits that have them and one id, at most one
   * is made.
   */
  default List<String> anchor(TableSpec table) {
    try (Stage empty = stage(table)) {
      return empty.finish();
    }
  }

  /** Returns what makes corrections, if the {@link DestinationConnector#corrects} says so. */
  default Corrector corrector() {
    throw new UnsupportedOperationException("this destination cannot remove rows");
  }

  /** Returns the number of rows in a prepared table, for a commit that is to replace them all. */
  default long countRows(TableSpec table) {
    return 0;
  }

  /** Returns how long the rows of a finished stage can wait for their commit. */
  default Duration finishedStageLifetime() {
    return commitPolicy().maxAge();
  }

  /** Frees finished stages that will not be committed, as far as it can. It never fails. */
  void discard(TableSpec table, List<String> handles);

  /**
   * Frees what dead loaders have staged. It is called once recorded commits are settled, before
   * this loader stages anything.
   */
  default void sweep(TableSpec table) {}

  /** Returns what this destination could not hold of the rows that it has committed. */
  default Notes notes() {
    return new Notes();
  }

  @Override
  void close();
}
