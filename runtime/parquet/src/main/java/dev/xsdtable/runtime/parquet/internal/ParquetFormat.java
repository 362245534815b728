package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.destination.folder.FileFormat;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.StagedFile;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Parquet files. Each row group is staged as a whole file of its own, so a table holds neither
 * column writers nor an upload while it waits for rows. A commit concatenates those files and adds
 * a footer that lists all their row groups; readers find data by that footer alone. Cloud Storage
 * concatenates objects itself, so no row is uploaded twice.
 */
public final class ParquetFormat implements FileFormat {
  private final String destination;
  private final Encoders encoders;
  private final Notes notes = new Notes();

  /** Takes the name by which messages call the destination. */
  public ParquetFormat(String destination, LoadRequest request) {
    this.destination = destination;
    this.encoders = new Encoders(Memory.of(request).forDestination(), request.threads());
  }

  @Override
  public String name() {
    return ParquetConnector.SCHEME;
  }

  @Override
  public Stage stage(Folder folder, TableSpec table) {
    return new ParquetStage(folder, table, destination, encoders);
  }

  @Override
  public boolean join(
      Folder folder, TableSpec table, List<String> staged, Predicate<List<String>> concatenate) {
    Footers footers = Footers.read(folder, staged);
    if (footers == null) {
      return concatenate.test(staged);
    }
    List<String> parts = new ArrayList<>(staged);
    if (staged.size() > 1) {
      try (StagedFile footer = new StagedFile(folder)) {
        footers.writeJoined(new StagedOutput(footer));
        parts.add(footer.finish());
      }
    }
    if (!concatenate.test(parts)) {
      parts.subList(staged.size(), parts.size()).forEach(folder::delete);
      return false;
    }
    synchronized (notes) {
      notes.addAll(footers.notes(table));
    }
    return true;
  }

  /** Returns what some staged files could not hold of their rows, or nothing if one has gone. */
  public static Optional<Notes> notesOf(Folder folder, TableSpec table, List<String> staged) {
    return Optional.ofNullable(Footers.read(folder, staged)).map(footers -> footers.notes(table));
  }

  @Override
  public Notes notes() {
    Notes copy = new Notes();
    synchronized (notes) {
      copy.addAll(notes);
    }
    return copy;
  }

  @Override
  public void close() {
    encoders.close();
  }
}
