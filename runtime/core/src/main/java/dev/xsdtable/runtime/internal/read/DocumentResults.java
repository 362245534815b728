package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.chunk.ChunkResult;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.Notes;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the results of one file's chunks in order, passes their parts on, and judges the file when
 * it ends. Each member of an archive counts as a file.
 */
final class DocumentResults {
  private final String name;
  private final Consumer<ChunkRows> out;
  private final Notes notes;
  private boolean hasRecords;
  private @Nullable Problem wrongNamespace;
  private @Nullable Problem wrongRoot;

  /** Takes the notes in which a file without rows is named. */
  DocumentResults(String name, Consumer<ChunkRows> out, Notes notes) {
    this.name = name;
    this.out = out;
    this.notes = notes;
  }

  void accept(ChunkResult result) {
    for (ChunkRows.TableRows table : result.part().tables()) {
      hasRecords |= table.records() > 0;
    }
    wrongNamespace = wrongNamespace == null ? result.wrongNamespace() : wrongNamespace;
    wrongRoot = wrongRoot == null ? result.wrongRoot() : wrongRoot;
    out.accept(result.part());
    if (result.failure() != null) {
      throw new FileFailedException(result.failure());
    }
  }

  /** Judges a piece of a file, which may well lack rows. */
  void endPiece() {
    if (!hasRecords && wrongNamespace != null) {
      throw new FileFailedException(wrongNamespace);
    }
  }

  /** Judges the whole file. */
  void end() {
    endPiece();
    if (!hasRecords) {
      if (wrongRoot != null) {
        throw new FileFailedException(wrongRoot);
      }
      notes.add(Notes.Kind.NO_ROWS, name, 1);
    }
  }
}
