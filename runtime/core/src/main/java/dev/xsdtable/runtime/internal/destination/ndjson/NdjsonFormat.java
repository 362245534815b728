package dev.xsdtable.runtime.internal.destination.ndjson;

import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.destination.folder.FileFormat;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.schema.internal.model.TableSpec;

/** Files with one JSON object on each line. */
final class NdjsonFormat implements FileFormat {
  private final int threads;

  NdjsonFormat(int threads) {
    this.threads = threads;
  }

  @Override
  public String name() {
    return NdjsonConnector.SCHEME;
  }

  @Override
  public Stage stage(Folder folder, TableSpec table) {
    return new FileStage(folder, "", table.schema(), threads);
  }
}
