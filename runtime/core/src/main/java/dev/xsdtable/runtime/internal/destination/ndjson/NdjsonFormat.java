package dev.xsdtable.runtime.internal.destination.ndjson;

import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.destination.folder.FileFormat;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.IOException;
import java.io.InputStream;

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
  public long rows(Folder folder, String file) throws IOException {
    long lines = 0;
    try (InputStream in = folder.open(file)) {
      byte[] buffer = new byte[1 << 16];
      for (int length; in != null && (length = in.read(buffer)) > 0; ) {
        for (int i = 0; i < length; i++) {
          lines += buffer[i] == '\n' ? 1 : 0;
        }
      }
    }
    return lines;
  }

  @Override
  public Stage stage(Folder folder, TableSpec table) {
    return new FileStage(folder, "", table.schema(), threads);
  }
}
