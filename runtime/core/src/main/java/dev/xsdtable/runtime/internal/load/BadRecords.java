package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.LoadListener;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.schema.internal.FailureException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one policy for bad records: with a folder they become dead letters, up to a limit, and
 * without one each fails its file. Thread-safe.
 */
final class BadRecords {
  private final @Nullable Folder folder;
  private final long limit;
  private final LoadListener listener;
  private final Problems problems;

  BadRecords(LoadRequest request, Targets targets, Problems problems) {
    String location = request.deadLetters();
    this.folder = location == null ? null : targets.folders().apply(location);
    this.limit = Objects.requireNonNullElse(request.maxErrors(), Long.MAX_VALUE);
    this.listener = request.listener();
    this.problems = problems;
  }

  /** Returns where the dead letters go, or null if there are to be none. */
  @Nullable Folder folder() {
    return folder;
  }

  /**
   * Returns the folder for a bad record's letter.
   *
   * @throws FileFailedException if there is none
   */
  Folder folderFor(DeadLetter letter) {
    if (folder == null) {
      throw new FileFailedException(letter.problem());
    }
    return folder;
  }

  /**
   * Accepts the nth bad record of a load, and returns its letter as it is to be stored.
   *
   * @throws FailureException if that is one too many
   */
  DeadLetter accept(DeadLetter letter, long nth) {
    if (nth > limit) {
      throw new FailureException(
          "More bad records than --max-errors "
              + limit
              + " allows; the last was "
              + letter.message());
    }
    DeadLetter spelt = problems.spell(letter);
    listener.rejected(spelt.problem());
    return spelt;
  }

  /**
   * Checks the sum of workers, each of which has held only its own bad records against the limit.
   */
  void checkTotal(long count) {
    if (count > limit) {
      throw new FailureException(
          count + " bad records are more than --max-errors " + limit + " allows");
    }
  }
}
