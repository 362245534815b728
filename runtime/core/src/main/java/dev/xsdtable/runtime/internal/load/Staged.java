package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.row.Notes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Files whose rows are stored but not visible. Any process can commit them.
 *
 * @param id a unique name, from which the commits take theirs, so that repeating one adds nothing
 * @param tables what each table got, in the mapping's order
 * @param notes what was dropped or passed over
 * @param textBytes the bytes read, unpacked
 */
public record Staged(String id, List<Table> tables, Map<Notes.Key, Long> notes, long textBytes)
    implements Serializable {
  /**
   * What one table got.
   *
   * @param handles the staged rows
   * @param deadLetters the staged dead letters
   * @param files the files; they have checksums only in a load with bookmarks
   * @param records the records read
   * @param rejected the dead letters among them
   * @param dropped the records for which user code returned no row
   */
  public record Table(
      List<String> handles,
      List<String> deadLetters,
      List<LoadedFile> files,
      long records,
      long rejected,
      long dropped)
      implements Serializable {
    public long rows() {
      return files.stream().mapToLong(LoadedFile::rows).sum();
    }

    private static Table merge(List<Table> parts) {
      Map<String, LoadedFile> files = new LinkedHashMap<>();
      parts.forEach(part -> part.files.forEach(file -> files.merge(file.id(), file, Table::sum)));
      return new Table(
          parts.stream().flatMap(part -> part.handles.stream()).toList(),
          parts.stream().flatMap(part -> part.deadLetters.stream()).toList(),
          List.copyOf(files.values()),
          parts.stream().mapToLong(Table::records).sum(),
          parts.stream().mapToLong(Table::rejected).sum(),
          parts.stream().mapToLong(Table::dropped).sum());
    }

    private static LoadedFile sum(LoadedFile one, LoadedFile other) {
      return new LoadedFile(one.id(), one.version(), one.checksum(), one.rows() + other.rows());
    }
  }

  /** Joins what one or more workers have staged; they may each have had a stretch of one file. */
  public static Staged merge(List<Staged> parts) {
    List<Table> tables = new ArrayList<>();
    for (int i = 0; i < parts.get(0).tables.size(); i++) {
      int table = i;
      tables.add(Table.merge(parts.stream().map(part -> part.tables.get(table)).toList()));
    }
    Map<Notes.Key, Long> notes = new HashMap<>();
    parts.forEach(part -> part.notes.forEach((key, count) -> notes.merge(key, count, Long::sum)));
    return new Staged(
        parts.stream().map(Staged::id).sorted().findFirst().orElseThrow(),
        tables,
        notes,
        parts.stream().mapToLong(Staged::textBytes).sum());
  }

  /** Returns the ids of the files, each once. */
  Stream<String> fileIds() {
    return tables.stream().flatMap(table -> table.files.stream()).map(LoadedFile::id).distinct();
  }
}
