package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.FilePart;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.RowBatch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Makes the parts that have no rows. */
public final class FileParts {
  private static final RowBatch NO_ROWS =
      new RowBatch(
          new byte[0],
          new int[0],
          0,
          (row, error) -> {
            throw new IndexOutOfBoundsException(row);
          });
  private static final FilePart.TablePart NOTHING =
      new FilePart.TablePart(NO_ROWS, List.of(), 0, 0);

  private FileParts() {}

  /** Returns a part that only carries notes, for a mapping with so many tables. */
  public static FilePart ofNotes(int tables, Notes notes) {
    return new FilePart(Collections.nCopies(tables, NOTHING), notes, 0);
  }

  /** Returns a part in which one table rejects one record. */
  static FilePart ofReject(int tables, int table, DeadLetter letter) {
    List<FilePart.TablePart> parts = new ArrayList<>(Collections.nCopies(tables, NOTHING));
    parts.set(table, new FilePart.TablePart(NO_ROWS, List.of(letter), 1, 0));
    return new FilePart(parts, new Notes(), letter.xml().length());
  }
}
