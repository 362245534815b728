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
  private static final RowBatch NO_ROWS =
      new RowBatch(
          new byte[0],
          new int[0],
          0,
          (row, error) -> {
            throw new IndexOutOfBoundsException(row);
          });
  private static final ChunkRows.TableRows NOTHING =
      new ChunkRows.TableRows(NO_ROWS, List.of(), 0, 0);

  private NoRows() {}

  /** Returns a part that only carries notes, for a mapping with so many tables. */
  public static ChunkRows ofNotes(int tables, Notes notes) {
    return new ChunkRows(Collections.nCopies(tables, NOTHING), notes, 0);
  }

  /** Returns the note that a file has no rows. */
  public static ChunkRows ofFile(int tables, String file) {
    Notes notes = new Notes();
    notes.add(Notes.Kind.NO_ROWS, file, 1);
    return ofNotes(tables, notes);
  }

  /** Returns a part in which one table rejects one record. */
  static ChunkRows ofReject(int tables, int table, DeadLetter letter) {
    List<ChunkRows.TableRows> parts = new ArrayList<>(Collections.nCopies(tables, NOTHING));
    parts.set(table, new ChunkRows.TableRows(NO_ROWS, List.of(letter), 1, 0));
    return new ChunkRows(parts, new Notes(), letter.xml().length());
  }
}
