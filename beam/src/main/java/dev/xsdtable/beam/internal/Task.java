package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.files.ListedFile;
import dev.xsdtable.runtime.internal.read.FileRange;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one worker takes on at a time: whole files, or a piece of one.
 *
 * @param unit its place in the {@link Plan}; the pieces of a file have the same
 * @param inputs the files
 * @param piece the piece, or null for whole files
 * @param index the piece's place in its file
 * @param pieces how many pieces the file has
 */
public record Task(int unit, List<Input> inputs, @Nullable FileRange piece, int index, int pieces)
    implements Serializable {

  /** A file, with the positions of the tables that lack it. */
  record Input(ListedFile file, List<Integer> tables) implements Serializable {}

  static Task whole(int unit, List<Input> inputs) {
    return new Task(unit, List.copyOf(inputs), null, 0, 1);
  }

  /** Returns the stored size of its input. */
  long bytes() {
    return piece == null
        ? inputs.stream().mapToLong(input -> input.file().size()).sum()
        : piece.end() - piece.start();
  }
}
