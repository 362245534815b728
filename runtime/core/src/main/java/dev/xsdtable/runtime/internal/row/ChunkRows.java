package dev.xsdtable.runtime.internal.row;

import java.util.List;

/**
 * What a stretch of a file gave. It holds on to that stretch's text, so a consumer keeps few at a
 * time.
 *
 * @param tables what each table got, in the mapping's order
 * @param notes what was dropped or passed over
 * @param textBytes the size of the stretch, unpacked
 * @param parents the records that hold the rows of linked tables
 */
public record ChunkRows(List<TableRows> tables, Notes notes, long textBytes, Parents parents) {
  /** Makes a part in which no row depends on another. */
  public ChunkRows(List<TableRows> tables, Notes notes, long textBytes) {
    this(tables, notes, textBytes, Parents.NONE);
  }

  /** Returns whether any table had a record, good or bad. */
  public boolean hasRecords() {
    return tables.stream().anyMatch(table -> table.records() > 0);
  }

  /**
   * What one table got.
   *
   * @param rows the rows, in document order
   * @param rejects the bad records, in document order
   * @param records the records read: those that gave rows, those rejected and those dropped
   * @param dropped the records for which user code returned no row
   */
  public record TableRows(RowBatch rows, List<DeadLetter> rejects, long records, long dropped) {
    /** For a table that has no record in the stretch. */
    public static final TableRows NONE = new TableRows(RowBatch.EMPTY, List.of(), 0, 0);
  }
}
