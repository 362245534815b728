package dev.xsdtable.runtime.internal.destination.folder;

import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** What a {@link FolderDestination} leaves to the format of its files. Thread-safe. */
public interface FileFormat extends AutoCloseable {
  /** Returns the destination's scheme, which is also the extension of its files. */
  String name();

  /** Starts to store rows as staged files in the table's folder. Their names are the handles. */
  Stage stage(Folder folder, TableSpec table);

  /**
   * Makes one file of staged ones. The default suits a format whose files can be concatenated.
   *
   * @param concatenate publishes files of the folder end to end, as {@link Folder#publish} does. It
   *     must be called even if staged files are missing, since the commit may be half made.
   * @return what {@code concatenate} has returned
   */
  default boolean join(
      Folder folder, TableSpec table, List<String> staged, Predicate<List<String>> concatenate) {
    return concatenate.test(staged);
  }

  /** Returns the number of rows in a published file; 0 if it is gone. */
  default long rows(Folder folder, String file) throws IOException {
    return 0;
  }

  /** Returns what the format could not hold of the rows that were joined. */
  default Notes notes() {
    return new Notes();
  }

  @Override
  default void close() {}
}
