package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.StagedFile;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;

/** Gathers rows into row groups, and stages each as a hidden Parquet file. */
final class ParquetStage implements Stage {
  private final Folder folder;
  private final ParquetSchema schema;
  private final BigNumerics bigNumerics;
  private final Encoders encoders;
  private final Deque<CompletableFuture<String>> encoding = new ArrayDeque<>();
  private final List<String> files = new ArrayList<>();
  private RowGroup group = new RowGroup();
  private boolean ended;

  ParquetStage(Folder folder, TableSpec table, String destination, Encoders encoders) {
    this.folder = folder;
    this.schema = new ParquetSchema(table);
    this.bigNumerics = new BigNumerics(table.schema(), destination);
    this.encoders = encoders;
    encoders.stageOpened();
  }

  @Override
  public void write(RowBatch rows, long heldBytes, Consumer<DeadLetter> rejects) {
    int first = 0;
    for (int row = 0; row < rows.size(); row++) {
      try {
        bigNumerics.check(rows, row).forEach(group::countShortened);
      } catch (BadRecordException e) {
        encoders.hold(group.add(rows, first, row));
        first = row + 1;
        rejects.accept(rows.reject(row, e.path() + ": " + e.error()));
      }
    }
    encoders.hold(group.add(rows, first, rows.size()));
    if (encoders.isFull(group.bytes())) {
      endGroup();
    }
    while (!encoding.isEmpty() && encoding.element().isDone()) {
      awaitOldest();
    }
  }

  private void endGroup() {
    RowGroup full = group;
    encoding.add(encoders.start(() -> store(full)));
    encoders.hold(-full.bytes());
    group = new RowGroup();
  }

  private String store(RowGroup rows) {
    try (StagedFile file = new StagedFile(folder)) {
      rows.writeFile(schema, new StagedOutput(file));
      return file.finish();
    }
  }

  private void awaitOldest() {
    try {
      files.add(encoding.element().get());
      encoding.remove();
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    } catch (ExecutionException e) {
      throw Threads.rethrown(e.getCause() == null ? e : e.getCause());
    }
  }

  /** A stage with no rows gives a file with none, which still has the columns. */
  @Override
  public List<String> finish() {
    if (group.bytes() > 0 || (files.isEmpty() && encoding.isEmpty())) {
      endGroup();
    }
    while (!encoding.isEmpty()) {
      awaitOldest();
    }
    end();
    return List.copyOf(files);
  }

  @Override
  public void close() {
    if (!ended) {
      end();
      files.forEach(folder::delete);
      encoding.forEach(
          file -> file.thenAccept(folder::delete).exceptionally(failed -> null).join());
    }
  }

  private void end() {
    ended = true;
    encoders.hold(-group.bytes());
    group = new RowGroup();
    encoders.stageClosed();
  }
}
