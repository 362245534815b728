package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.bookmark.BookmarkLog;
import dev.xsdtable.runtime.internal.bookmark.Event.Loaded;
import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.source.InputFile;
import dev.xsdtable.schema.internal.FailureException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds files against the bookmarks, in one pass over them. Memory grows with the files in
 * question, not with those remembered.
 */
final class Chooser {
  private final BookmarkLog log;
  private final List<String> identities;

  /** Takes the identity of each table, in the mapping's order. */
  Chooser(BookmarkLog log, List<String> identities) {
    this.log = log;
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
    for (FileTask task : tasks) {
      Candidate candidate = candidates.remove(task.file().id());
      if (candidate != null && !candidate.task.tables().isEmpty()) {
        chosen.add(candidate.task);
        if (candidate.task.tables().stream().anyMatch(candidate.withOtherContent::contains)) {
          warnings.accept(
              task.file().name()
                  + " has changed since it was loaded: it loads again, and its earlier rows remain");
        }
      }
    }
    return chosen;
  }

  private void compare(Loaded load, Map<String, Candidate> candidates) {
    int table = identities.indexOf(load.identity());
    if (table < 0) {
      return;
    }
    for (LoadedFile loaded : load.files()) {
      Candidate candidate = candidates.get(loaded.id());
      if (candidate != null && candidate.task.tables().contains(table)) {
        candidate.compare(table, loaded);
      }
    }
  }

  /** Returns whether a table has a file that is staged for it; null if the view was too old. */
  @Nullable Boolean overlaps(Staged staged) {
    List<Map<String, String>> checksums = new ArrayList<>();
    for (Staged.Table table : staged.tables()) {
      Map<String, String> byId = new HashMap<>();
      table.files().forEach(file -> byId.put(file.id(), file.checksum()));
      checksums.add(byId);
    }
    boolean[] found = {false};
    boolean read =
        log.forEachLoaded(
            load -> {
              int table = identities.indexOf(load.identity());
              found[0] |=
                  table >= 0
                      && load.files().stream()
                          .anyMatch(
                              file -> file.checksum().equals(checksums.get(table).get(file.id())));
            });
    return read ? found[0] : null;
  }

  private static final class Candidate {
    FileTask task;
    List<Integer> withOtherContent = List.of();

    Candidate(FileTask task) {
      this.task = task;
    }

    void compare(int table, LoadedFile loaded) {
      if (sameContent(task.file(), loaded)) {
        task = task.within(task.tables().stream().filter(other -> other != table).toList());
      } else {
        withOtherContent = new ArrayList<>(withOtherContent);
        withOtherContent.add(table);
      }
    }

    private static boolean sameContent(InputFile file, LoadedFile loaded) {
      try {
        return file.version().equals(loaded.version()) || file.checksum().equals(loaded.checksum());
      } catch (IOException e) {
        throw new FailureException(file.name() + ": cannot be read: " + e.getMessage(), e);
      }
    }
  }
}
