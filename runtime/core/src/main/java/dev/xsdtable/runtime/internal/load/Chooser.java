package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.bookmark.BookmarkLog;
import dev.xsdtable.runtime.internal.bookmark.Event.Loaded;
import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.files.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds files against the bookmarks, in one pass over them. Memory grows with the files in
 * question, not with those remembered.
 */
final class Chooser {
  private final BookmarkLog log;
  private final List<String> addresses;
  private final List<String> identities;

  /** Takes the full name and the identity of each table, in the mapping's order. */
  Chooser(BookmarkLog log, List<String> addresses, List<String> identities) {
    this.log = log;
    this.addresses = addresses;
    this.identities = identities;
  }

  /** Returns the tasks without the tables that have their file; null if the view was too old. */
  @Nullable List<FileTask> choose(List<FileTask> tasks, Consumer<String> warnings) {
    Map<String, Candidate> candidates = new HashMap<>();
    tasks.forEach(task -> candidates.putIfAbsent(task.file().id(), new Candidate(task)));
    if (!tasks.isEmpty() && !log.forEachLoaded(load -> compare(load, candidates))) {
      return null;
    }
    List<FileTask> chosen = new ArrayList<>();
    BitSet remade = new BitSet();
    for (FileTask task : tasks) {
      Candidate candidate = candidates.remove(task.file().id());
      if (candidate != null && !candidate.task.tables().isEmpty()) {
        chosen.add(candidate.task);
        if (candidate.task.tables().stream().anyMatch(candidate.withOtherContent::contains)) {
          warnings.accept(
              task.file().name()
                  + " has changed since it was loaded: it loads again, and its earlier rows remain");
        }
        candidate.task.tables().stream()
            .filter(candidate.inEarlierTable::contains)
            .forEach(remade::set);
      }
    }
    remade.stream()
        .mapToObj(addresses::get)
        .forEach(
            table ->
                warnings.accept(
                    table + " was dropped or replaced, so the files that it had load again"));
    return chosen;
  }

  private void compare(Loaded load, Map<String, Candidate> candidates) {
    int current = identities.indexOf(load.identity());
    int table = current >= 0 ? current : addresses.indexOf(load.table());
    if (table < 0) {
      return;
    }
    for (LoadedFile loaded : load.files()) {
      Candidate candidate = candidates.get(loaded.id());
      if (candidate == null || !candidate.task.tables().contains(table)) {
        continue;
      }
      if (current >= 0) {
        candidate.compare(table, loaded);
      } else {
        candidate.inEarlierTable = with(candidate.inEarlierTable, table);
      }
    }
  }

  /**
   * Returns the ids of the commits that have given a table a file which is staged for it; null if
   * the view was too old.
   */
  @Nullable Set<String> holders(Staged staged) {
    List<Map<String, LoadedFile>> files = new ArrayList<>();
    for (Staged.Table table : staged.tables()) {
      Map<String, LoadedFile> byId = new HashMap<>();
      table.files().forEach(file -> byId.put(file.id(), file));
      files.add(byId);
    }
    Set<String> commits = new HashSet<>();
    boolean read =
        log.forEachLoaded(
            load -> {
              int table = identities.indexOf(load.identity());
              if (table >= 0
                  && load.files().stream()
                      .anyMatch(file -> sameContent(file, files.get(table).get(file.id())))) {
                commits.add(load.commit());
              }
            });
    return read ? commits : null;
  }

  private static boolean sameContent(LoadedFile one, @Nullable LoadedFile other) {
    return other != null
        && (one.version().equals(other.version()) || one.checksum().equals(other.checksum()));
  }

  private static List<Integer> with(List<Integer> tables, int table) {
    List<Integer> more = new ArrayList<>(tables);
    more.add(table);
    return more;
  }

  private static final class Candidate {
    FileTask task;
    List<Integer> withOtherContent = List.of();
    List<Integer> inEarlierTable = List.of();

    Candidate(FileTask task) {
      this.task = task;
    }

    void compare(int table, LoadedFile loaded) {
      InputFile file = task.file();
      try {
        if (file.version().equals(loaded.version()) || file.checksum().equals(loaded.checksum())) {
          task = task.within(task.tables().stream().filter(other -> other != table).toList());
        } else {
          withOtherContent = with(withOtherContent, table);
        }
      } catch (IOException e) {
        task = new FileTask(new UnreadableFile(file, e), task.tables());
      }
    }
  }
}
