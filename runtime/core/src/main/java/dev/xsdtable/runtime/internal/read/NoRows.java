package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.RowBatch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Makes the parts that have no rows. */
public final class NoRows {
  private NoRows() {}

  /** Returns a part that only carries notes, for a mapping with so many tables. */
  public static ChunkRows ofNotes(int tables, Notes notes) {
    return new ChunkRows(Collections.nCopies(tables, ChunkRows.TableRows.NONE), notes, 0);
  }

  /** Returns the note that a file has no rows. */
  public static ChunkRows ofFile(int tables, String file) {
    Notes notes = new Notes();
    notes.add(Notes.Kind.NO_ROWS, file, 1);
    return ofNotes(tables, notes);
  }

  /** Returns a part in which one table rejects one record. */
  static ChunkRows ofReject(int tables, int table, DeadLetter letter) {
    List<ChunkRows.TableRows> parts =
        new ArrayList<>(Collections.nCopies(tables, ChunkRows.TableRows.NONE));
    parts.set(table, new ChunkRows.TableRows(RowBatch.EMPTY, List.of(letter), 1, 0));
    return new ChunkRows(parts, new Notes(), letter.xml().length());
  }
}
