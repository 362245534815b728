package dev.xsdtable.runtime.internal.load.correct;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.bookmark.BookmarkLog;
import dev.xsdtable.runtime.internal.bookmark.Event.Loaded;
import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.load.input.InputReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the files of a correction that are older than what their table has had already. */
public final class OlderFiles {
  private static final Comparator<LoadedFile> OLDEST_FIRST =
      Comparator.comparing(LoadedFile::modifiedAt);

  private OlderFiles() {}

  /**
   * Returns whether another loader has committed later content of a file than we have listed. Times
   * alone cannot tell, since a producer may put an old file back with its old time.
   */
  public static boolean isOvertaken(InputFile ours, LoadedFile last, InputReader reader) {
    boolean newer = last.modifiedAt().isAfter(ours.modified());
    if (!newer && ours.id().contains("://")) {
      return false; // But the time of an object is that of its upload.
    }
    return reader
        .find(ours.id())
        .map(
            now ->
                !now.version().equals(ours.version())
                    && (newer || now.version().equals(last.version())))
        .orElse(newer);
  }

  /**
   * Returns a warning for each file of a commit that is older than one which its table had before:
   * under the key {@code _file}, than its own last content. Returns null if the view was too old.
   */
  public static @Nullable List<Problem> in(Loaded commit, boolean byFile, BookmarkLog log) {
    Set<String> ids = commit.files().stream().map(LoadedFile::id).collect(Collectors.toSet());
    // By the file that it is held against, or by "" if that is every file.
    Map<String, LoadedFile> rivals = new HashMap<>();
    Consumer<LoadedFile> compare =
        earlier -> {
          if (!byFile && earlier.rows() > 0) {
            rivals.merge("", earlier, BinaryOperator.maxBy(OLDEST_FIRST));
          } else if (byFile && ids.contains(earlier.id())) {
            rivals.put(earlier.id(), earlier);
          }
        };
    if (!log.forEachLoaded(
        load -> {
          if (load.identity().equals(commit.identity()) && !load.commit().equals(commit.commit())) {
            load.files().forEach(compare);
          }
        })) {
      return null;
    }
    List<Problem> warnings = new ArrayList<>();
    for (LoadedFile file : commit.files()) {
      LoadedFile rival = rivals.get(byFile ? file.id() : "");
      // The mark of a file's former name has no time.
      if (rival != null && file.modified() != null && OLDEST_FIRST.compare(file, rival) < 0) {
        warnings.add(
            LoadRule.OLDER_FILE.problem(
                file.id(),
                byFile
                    ? "it is older than the content that it has replaced"
                    : "it is older than "
                        + rival.id()
                        + ", which was loaded before it; where they have the same keys, the older rows have won"));
      }
    }
    return warnings;
  }
}
