package dev.xsdtable.runtime.internal.destination.ndjson;

import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.StagedFile;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.schema.TableSchema;
import java.util.List;
import java.util.function.Consumer;

/** Stages rows as one hidden NDJSON file. */
public final class FileStage implements Stage {
  private final StagedFile file;
  private final LineRenderer lines;
  private final String handlePrefix;

  /** The handle will be the file's name, after {@code handlePrefix}. */
  public FileStage(Folder folder, String handlePrefix, TableSchema schema, int threads) {
    this.file = new StagedFile(folder);
    this.lines = new LineRenderer(schema, threads, file::write);
    this.handlePrefix = handlePrefix;
  }

  @Override
  public void write(RowBatch rows, long heldBytes, Consumer<DeadLetter> rejects) {
    lines.add(rows);
  }

  @Override
  public List<String> finish() {
    lines.flush();
    return List.of(handlePrefix + file.finish());
  }

  @Override
  public void close() {
    lines.close();
    file.close();
  }
}
