package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns whole files into rows. Thread-safe: several files may be in progress at once, and they
 * share its threads and a bounded amount of memory.
 */
public interface FileConverter extends AutoCloseable {
  /**
   * Reads a file to its end. The parts are passed on in document order, on the calling thread, and
   * are the same at any thread count. If {@code out} throws, reading stops and the exception passes
   * through.
   *
   * @throws FileFailedException if the file as a whole is unusable; the parts already passed on
   *     must not become visible
   */
  void convert(InputFile file, Consumer<ChunkRows> out);

  /** Converts one of the pieces that {@link #split} gave, as the other method does a file. */
  default void convert(InputFile file, FileRange piece, Consumer<ChunkRows> out) {
    convert(file, out);
  }

  /**
   * Splits a file into pieces of about so many bytes, whose rows, in order, are those of the file.
   * One that cannot be split is one whole piece.
   */
  default List<FileRange> split(InputFile file, long pieceBytes) {
    return List.of(FileRange.whole(file.size()));
  }

  @Override
  void close();
}
