package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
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
import org.jspecify.annotations.Nullable;

/**
 * Holds files against the bookmarks, in one pass over them. Memory grows with the files in
 * question, not with those remembered.
 */
final class Chooser {
  private final BookmarkLog log;
  private final List<String> addresses;
  private final List<String> identities;

  /** The tables that have had a commit in their present life. */
  private final BitSet known = new BitSet();

  /** The identity of each table's last earlier life. */
  private final Map<Integer, String> earlierLives = new HashMap<>();

  /** Takes the full name and the identity of each table, in the mapping's order. */
  Chooser(BookmarkLog log, List<String> addresses, List<String> identities) {
    this.log = log;
    this.addresses = addresses;
    this.identities = identities;
  }

  /**
   * What the bookmarks say of some files.
   *
   * @param tasks the tasks without the tables that have their file
   * @param warnings what the user should know of those tasks
   * @param newLives for each table that was made anew and has had no commit since, the identity
   *     that it had before
   */
  record Choice(List<FileTask> tasks, List<Problem> warnings, Map<Integer, String> newLives) {}

  /** Returns null if the view was too old. */
  @Nullable Choice choose(List<FileTask> tasks) {
    Map<String, Candidate> candidates = new HashMap<>();
    tasks.forEach(task -> candidates.putIfAbsent(task.file().id(), new Candidate(task)));
    if (!tasks.isEmpty() && !log.forEachLoaded(load -> compare(load, candidates))) {
      return null;
    }
    List<FileTask> chosen = new ArrayList<>();
    List<Problem> warnings = new ArrayList<>();
    BitSet remade = new BitSet();
    for (FileTask task : tasks) {
      Candidate candidate = candidates.remove(task.file().id());
      if (candidate != null && !candidate.task.tables().isEmpty()) {
        chosen.add(candidate.task);
        if (candidate.task.tables().stream().anyMatch(candidate.withOtherContent::contains)) {
          warnings.add(
              LoadRule.CHANGED_FILE.problem(
                  task.file().name(),
                  "it has changed since it was loaded: it loads again, and its earlier rows remain"));
        }
        candidate.task.tables().stream()
            .filter(candidate.inEarlierTable::contains)
            .forEach(remade::set);
      }
    }
    remade.stream()
        .forEach(
            table ->
                warnings.add(
                    LoadRule.TABLE_REPLACED.problem(
                        addresses.get(table)
                            + " was dropped or replaced, so the files that it had load again")));
    known.stream().forEach(earlierLives::remove);
    return new Choice(chosen, warnings, earlierLives);
  }

  /** Returns the files that a table had in one of its lives; null if the view was too old. */
  @Nullable List<LoadedFile> filesOf(String identity) {
    List<LoadedFile> files = new ArrayList<>();
    return log.forEachLoaded(
            load -> files.addAll(load.identity().equals(identity) ? load.files() : List.of()))
        ? files
        : null;
  }

  private void compare(Loaded load, Map<String, Candidate> candidates) {
    int current = identities.indexOf(load.identity());
    int table = current >= 0 ? current : addresses.indexOf(load.table());
    if (table < 0) {
      return;
    } else if (current >= 0) {
      known.set(table);
    } else {
      earlierLives.put(table, load.identity());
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
          task = task.within(other -> other != table);
        } else {
          withOtherContent = with(withOtherContent, table);
        }
      } catch (IOException e) {
        task = task.with(new UnreadableFile(file, e));
      }
    }
  }
}
