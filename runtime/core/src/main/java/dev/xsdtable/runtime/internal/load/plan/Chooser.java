package dev.xsdtable.runtime.internal.load.plan;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.bookmark.BookmarkLog;
import dev.xsdtable.runtime.internal.bookmark.Event.Loaded;
import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.load.correct.Keys;
import dev.xsdtable.runtime.internal.load.correct.OlderFiles;
import dev.xsdtable.runtime.internal.load.input.FileTask;
import dev.xsdtable.runtime.internal.load.input.InputReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds files against the bookmarks, in one pass over them. Memory grows with the files in
 * question, not with those remembered.
 *
 * <p>A table that only gets rows added has every content that a file has ever had. One that is
 * corrected has only the last.
 */
final class Chooser {
  /**
   * What the bookmarks say of some files.
   *
   * @param tasks the tasks without the tables that have their file
   * @param warnings what the user should know of those tasks
   * @param newLives for each table that was made anew and has had no commit since, the identity
   *     that it had before
   */
  record Choice(List<FileTask> tasks, List<Problem> warnings, Map<Integer, String> newLives) {}

  private final Ledger ledger;
  private final Keys keys;
  private final InputReader reader;
  private final Map<String, Candidate> candidates = new LinkedHashMap<>();

  /** The tables that have had a commit since they were last created or replaced. */
  private final BitSet known = new BitSet();

  /** The identity that each table had before it was last created or replaced. */
  private final Map<Integer, String> earlierLives = new HashMap<>();

  /** Makes a chooser, which serves once. */
  Chooser(Ledger ledger, Keys keys, InputReader reader) {
    this.ledger = ledger;
    this.keys = keys;
    this.reader = reader;
  }

  /** Returns null if the view was too old. */
  @Nullable Choice choose(BookmarkLog log, List<FileTask> tasks) {
    tasks.forEach(task -> candidates.putIfAbsent(task.file().id(), new Candidate(task)));
    if (!tasks.isEmpty() && !log.forEachLoaded(FileTask.files(tasks), this::compare)) {
      return null;
    }
    List<FileTask> chosen = new ArrayList<>();
    List<Problem> warnings = new ArrayList<>();
    BitSet remade = new BitSet();
    for (Candidate candidate : candidates.values()) {
      candidate.last.forEach(candidate::compareWithLast);
      FileTask task = candidate.task;
      if (task.tables().isEmpty()) {
        continue;
      }
      chosen.add(task);
      if (task.tables().stream().anyMatch(candidate::hasOtherContentIn)) {
        warnings.add(
            LoadRule.CHANGED_FILE.problem(
                task.file().name(),
                "it has changed since it was loaded: it loads again, and its earlier rows remain; --replace-by would replace them"));
      }
      for (int table : candidate.lackingOtherContent()) {
        warnings.add(
            LoadRule.CHANGED_FILE.problem(
                task.file().name(),
                ledger.address(table)
                    + " lacks an earlier content of it that another table has; to fill the gap, load a copy of that content into this table alone"));
      }
      task.tables().stream().filter(candidate.inEarlierTable::contains).forEach(remade::set);
    }
    known.stream().forEach(earlierLives::remove);
    String archive = reader.request().archive();
    String effect = "so the files that it had load again";
    if (archive != null) {
      earlierLives.keySet().forEach(remade::set);
      effect = "and lacks the files in " + archive + " unless you move them back to the inbox";
    }
    for (int table : remade.stream().toArray()) {
      warnings.add(
          LoadRule.TABLE_REPLACED.problem(
              ledger.address(table) + " was dropped or replaced, " + effect));
    }
    return new Choice(chosen, warnings, earlierLives);
  }

  private void compare(Loaded load) {
    int table = ledger.namesakeOf(load);
    boolean current = ledger.tableOf(load) >= 0;
    if (table < 0) {
      return;
    } else if (current) {
      known.set(table);
    } else {
      earlierLives.put(table, load.identity());
    }
    for (LoadedFile loaded : load.files()) {
      Candidate candidate = candidates.get(loaded.id());
      if (candidate != null && current) {
        candidate.compare(table, loaded);
      } else if (candidate != null) {
        candidate.inEarlierTable = with(candidate.inEarlierTable, table);
      }
    }
  }

  private static List<Integer> with(List<Integer> tables, int table) {
    List<Integer> more = new ArrayList<>(tables);
    more.add(table);
    return more;
  }

  /** A file, and what its bookmarks have said so far. Most files have none. */
  private final class Candidate {
    FileTask task;
    List<Integer> inEarlierTable = List.of();

    /** The tables that have each of its other contents, by checksum. */
    Map<String, List<Integer>> holders = Map.of();

    /** For each corrected table that has had the file, its last bookmark. */
    Map<Integer, LoadedFile> last = Map.of();

    Candidate(FileTask task) {
      this.task = task;
    }

    void compare(int table, LoadedFile loaded) {
      if (keys.corrects(table)) {
        last = new HashMap<>(last);
        last.put(table, loaded);
        if (keys.byValues(table) && has(loaded)) {
          task = task.with(task.past().repeating(table));
        }
      } else if (has(loaded)) {
        isIn(table, loaded);
      } else if (!(task.file() instanceof UnreadableFile)) {
        holders = holders.isEmpty() ? new HashMap<>() : holders;
        holders.put(
            loaded.checksum(), with(holders.getOrDefault(loaded.checksum(), List.of()), table));
      }
    }

    boolean hasOtherContentIn(int table) {
      return holders.values().stream().anyMatch(tables -> tables.contains(table));
    }

    /** Returns the tables that had not got some content when the file was overwritten. */
    List<Integer> lackingOtherContent() {
      return task.tables().stream()
          .filter(table -> !keys.corrects(table) && !inEarlierTable.contains(table))
          .filter(table -> holders.values().stream().anyMatch(some -> !some.contains(table)))
          .toList();
    }

    void compareWithLast(int table, LoadedFile loaded) {
      if (has(loaded)) {
        isIn(table, loaded);
      } else if (OlderFiles.isOvertaken(task.file(), loaded, reader)) {
        task = task.within(other -> other != table);
      } else if (keys.byFile(table) && loaded.former() != null) {
        task = task.with(task.past().formerly(loaded.former()));
      }
    }

    /** A correction by values counts no parents: it keeps the children whose parent is there. */
    private void isIn(int table, LoadedFile loaded) {
      task = task.within(other -> other != table);
      boolean vouches = keys.lineage().vouches(table) && !keys.keepsByParent(table);
      if (vouches || (keys.lineage().isLinked() && !keys.byValues(table))) {
        task =
            task.with(task.past().linked(table, vouches || keys.lineage().isParent(table), loaded));
      } else if (keys.lineage().isLinked()) {
        task = task.with(task.past().related(loaded));
      }
    }

    /**
     * Returns whether the file has a bookmark's content. One that cannot be read is set to fail.
     */
    private boolean has(LoadedFile loaded) {
      InputFile file = task.file();
      try {
        return file.version().equals(loaded.version()) || file.checksum().equals(loaded.checksum());
      } catch (IOException e) {
        task = task.with(new UnreadableFile(file, e));
        return false;
      }
    }
  }
}
