package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.row.Notes;
import java.util.List;

/**
 * What a load did. For each table, {@code records} were read from the files that it took, and
 * {@code rows} of them are visible.
 *
 * @param filesLoaded the files whose rows were committed
 * @param filesSkipped the files that the bookmarks knew
 * @param filesFailed the files that could not be loaded
 * @param textBytes the bytes read, unpacked
 * @param tables each table's counts
 * @param notes what was dropped or passed over
 * @param errors why the load, or a file, failed; empty if all went well
 */
public record LoadResult(
    long filesLoaded,
    long filesSkipped,
    long filesFailed,
    long textBytes,
    List<TableResult> tables,
    Notes notes,
    List<String> errors) {
  /**
   * One table's counts.
   *
   * @param name the table's name
   * @param records the records read
   * @param rows the rows committed
   * @param rejected the dead letters written
   * @param dropped the records for which user code returned no row
   */
  public record TableResult(String name, long records, long rows, long rejected, long dropped) {}
}
