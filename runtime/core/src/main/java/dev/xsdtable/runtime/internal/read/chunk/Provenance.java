package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;

/** Writes a table's {@code _file}, {@code _line} and {@code _loaded_at}, if it has them. */
public final class Provenance {
  private final int fileField;
  private final int lineField;
  private final int loadedAtField;
  private final InstantSource clock;

  public Provenance(Shape row, InstantSource clock) {
    List<Source> sources = row.columns().stream().map(Column::source).toList();
    fileField = sources.indexOf(Source.FILE) + 1;
    lineField = sources.indexOf(Source.LINE) + 1;
    loadedAtField = sources.indexOf(Source.LOADED_AT) + 1;
    this.clock = clock;
  }

  public boolean isEmpty() {
    return fileField + lineField + loadedAtField == 0;
  }

  /** Appends the columns to a row. */
  public void write(RowWriter row, String file, long line) {
    if (fileField > 0) {
      row.writeString(fileField, file);
    }
    if (lineField > 0) {
      row.writeVarint(lineField, line);
    }
    if (loadedAtField > 0) {
      Instant now = clock.instant();
      row.writeVarint(loadedAtField, now.getEpochSecond() * 1_000_000 + now.getNano() / 1000);
    }
  }
}
