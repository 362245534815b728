package dev.xsdtable.runtime;

import java.time.Duration;
import java.util.List;

/**
 * What a load did.
 *
 * <pre>{@code
 * LoadResult result = Loader.create().load(request);
 * long rows = result.table("orders").rows();
 * for (Problem problem : result.problems()) {
 *   log.warn("{} at {}:{}", problem.rule(), problem.file(), problem.line());
 * }
 * }</pre>
 *
 * <p>Only xsdtable implements this interface and those within it, and later releases may add
 * methods.
 */
public interface LoadResult {
  /** Returns whether every file was loaded or skipped. There may be dead letters all the same. */
  boolean succeeded();

  /** Returns the number of files whose rows were committed. */
  long filesLoaded();

  /** Returns the number of files that the bookmarks knew. */
  long filesSkipped();

  /** Returns the number of files that could not be loaded. */
  long filesFailed();

  /** Returns the size of the loaded files' text, unpacked. */
  long textBytes();

  /** Returns how long the load took. */
  Duration elapsed();

  /** Returns each table's counts, in the mapping's order. */
  List<TableResult> tables();

  /**
   * Returns one table's counts.
   *
   * @throws IllegalArgumentException if the load had no such table
   */
  default TableResult table(String name) {
    return tables().stream()
        .filter(table -> table.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no "
                        + name
                        + " among "
                        + tables().stream().map(TableResult::name).toList()));
  }

  /** Returns the errors, then the bad records, then the warnings: the first 100 of each. */
  List<Problem> problems();

  /** Returns the number of problems, those that {@link #problems} leaves out included. */
  long problemCount();

  /** Returns why records were rejected, the commonest reason first. */
  List<Rejection> rejections();

  /** Returns what was dropped or passed over without rejecting a record. */
  List<Note> notes();

  /**
   * What one table got. Its records are its rows, rejected and dropped ones, unless user code makes
   * several rows of one.
   */
  interface TableResult {
    /** Returns the table's name. */
    String name();

    /** Returns the number of records read from the files that were committed. */
    long records();

    /** Returns the number of rows committed. */
    long rows();

    /** Returns the number of dead letters written. */
    long rejected();

    /** Returns the number of records for which user code returned no row. */
    long dropped();

    /**
     * Returns the number of rows that were replaced, those of this load's own earlier files
     * included. The table has grown by {@link #rows} less this.
     */
    long removed();
  }

  /** The bad records of one table that have the same fault at the same path. */
  interface Rejection {
    /** Returns the table's name. */
    String table();

    /** Returns the problem of one of the records. */
    Problem example();

    /** Returns the number of records. */
    long count();
  }

  /** Something that was dropped or passed over, and how often. */
  interface Note {
    /** Returns the id of what happened, such as {@code digits-dropped}. */
    String kind();

    /** Returns the column, XML path or file to which it happened, or the kind of a repair. */
    String subject();

    /** Returns how often it happened. */
    long count();

    /** Returns the file of the first repair of this kind; for any other note, the empty string. */
    default String file() {
      return "";
    }

    /** Returns the line of that repair, or 0. */
    default long line() {
      return 0;
    }

    /** Returns the column of that repair, or 0. */
    default long column() {
      return 0;
    }
  }
}
