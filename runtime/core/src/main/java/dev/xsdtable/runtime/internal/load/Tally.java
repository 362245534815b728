package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.load.LoadResult.TableResult;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Adds up what a load has committed. Thread-safe. */
public final class Tally {
  private final List<TableResult> tables = new ArrayList<>();
  private final Notes notes = new Notes();
  private final Map<String, String> failedFiles = new LinkedHashMap<>();
  private final List<String> errors = new ArrayList<>();
  private long loaded;
  private long skipped;
  private long textBytes;

  public Tally(List<TableSpec> specs) {
    specs.forEach(spec -> tables.add(new TableResult(spec.name(), 0, 0, 0, 0)));
  }

  /** Counts one table's share of a batch, whose rows have become visible. */
  public synchronized void committed(Staged staged, int table) {
    Staged.Table share = staged.tables().get(table);
    TableResult sum = tables.get(table);
    tables.set(
        table,
        new TableResult(
            sum.name(),
            sum.records() + share.records(),
            sum.rows() + share.rows(),
            sum.rejected() + share.rejected(),
            sum.dropped() + share.dropped()));
  }

  /** Counts the files of a batch that every table now has. */
  public synchronized void loaded(Staged staged) {
    List<String> ids = staged.fileIds().toList();
    ids.forEach(failedFiles::remove);
    loaded += ids.size();
    textBytes += staged.textBytes();
    staged.notes().forEach((key, count) -> notes.add(key.kind(), key.subject(), count));
  }

  public synchronized void skipped(long files) {
    skipped += files;
  }

  /** Counts a file as failed, until it loads after all. */
  public synchronized void failed(String fileId, String reason) {
    failedFiles.put(fileId, reason);
  }

  /** Notes why the load has ended early. */
  public synchronized void error(String message) {
    if (!failedFiles.containsValue(message)) {
      errors.add(message);
    }
  }

  synchronized long deadLetters() {
    return tables.stream().mapToLong(TableResult::rejected).sum();
  }

  /** Returns the totals, with what the destination has noted. */
  public synchronized LoadResult result(Notes destinationNotes) {
    Notes allNotes = new Notes();
    allNotes.addAll(notes);
    allNotes.addAll(destinationNotes);
    List<String> allErrors = new ArrayList<>(failedFiles.values());
    allErrors.addAll(errors);
    return new LoadResult(
        loaded, skipped, failedFiles.size(), textBytes, List.copyOf(tables), allNotes, allErrors);
  }
}
