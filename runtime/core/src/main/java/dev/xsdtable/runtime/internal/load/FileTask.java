package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.files.InputFile;
import java.util.List;

/**
 * A file that is to be loaded.
 *
 * @param file the file
 * @param tables the positions of the tables that lack it
 */
public record FileTask(InputFile file, List<Integer> tables) {
  /** Returns the task for only those of its tables that are among {@code others}. */
  FileTask within(List<Integer> others) {
    return new FileTask(file, tables.stream().filter(others::contains).toList());
  }
}
