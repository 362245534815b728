package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.StagedFile;
import dev.xsdtable.runtime.internal.read.DeadLetterFormat;
import dev.xsdtable.runtime.internal.row.ChunkRows.TableRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One table's share of a batch: its rows and its dead letters. Neither is opened until it has
 * something to hold. Rows come from one thread at a time, and dead letters from any.
 */
public final class TableStaging implements AutoCloseable {
  private final Destination destination;
  private final TableSpec table;
  private @Nullable Stage stage;
  private List<String> handles = List.of();
  private long records;
  private long dropped;
  private long rowBytes;

  private @Nullable StagedFile letters;
  private long rejected;
  private boolean closed;

  public TableStaging(Destination destination, TableSpec table) {
    this.destination = destination;
    this.table = table;
  }

  /** Opens the stage, if it is not open yet. */
  Stage open() {
    if (stage == null) {
      stage = destination.stage(table);
    }
    return stage;
  }

  /** Stages the rows of a part, and counts its records. */
  public void write(TableRows part, long textBytes, Consumer<DeadLetter> refused) {
    records += part.records();
    dropped += part.dropped();
    if (part.rows().size() > 0) {
      rowBytes += part.rows().byteSize();
      open().write(part.rows(), textBytes + part.rows().bytes().length, refused);
    }
  }

  public synchronized void reject(DeadLetter letter, Folder folder) {
    if (closed) {
      return;
    }
    if (letters == null) {
      letters = new StagedFile(folder);
    }
    byte[] line = DeadLetterFormat.write(letter);
    letters.write(line, 0, line.length);
    rejected++;
  }

  long rowBytes() {
    return rowBytes;
  }

  /** Waits for the destination's answer on every row. */
  public void finishRows() {
    if (stage != null) {
      handles = stage.finish();
    }
  }

  /** Stores the dead letters, once the rows are finished. */
  public synchronized Staged.Table finish(List<LoadedFile> files) {
    List<String> letterHandles = letters == null ? List.of() : List.of(letters.finish());
    return new Staged.Table(handles, letterHandles, files, records, rejected, dropped);
  }

  /** Gives up rows that were finished. */
  void discard() {
    if (!handles.isEmpty()) {
      destination.discard(table, handles);
    }
  }

  @Override
  public void close() {
    if (stage != null) {
      stage.close();
    }
    synchronized (this) {
      closed = true;
      if (letters != null) {
        letters.close();
      }
    }
  }
}
