package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.files.InputFile;

/** Hears how a load is going. Called from any thread. Progress may be ignored; warnings may not. */
public interface LoadListener {
  /** More files are to be loaded; {@code bytes} is their stored size, where known. */
  default void planned(long files, long bytes) {}

  /** Rows have been converted and handed to the destination. */
  default void converted(long rows, long textBytes) {}

  /** A file has been read to its end, or has failed. */
  default void fileEnded(InputFile file) {}

  /**
   * Something the user should know now: a file that failed, a changed file, a column that was
   * added.
   */
  void warning(String message);
}
