package dev.xsdtable.runtime.internal.load.commit;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.load.input.InputFiles;
import dev.xsdtable.runtime.internal.load.input.InputReader;
import dev.xsdtable.runtime.internal.load.report.Problems;
import dev.xsdtable.runtime.internal.load.report.Tally;
import dev.xsdtable.schema.internal.FailureException;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;

/**
 * Moves the files that every table has out of the inbox. A file is copied and then removed, unless
 * one rename does both. A loader that dies in between leaves it in the inbox, where the next one
 * finds that the bookmarks know it, and that the archive has it already. Not thread-safe.
 */
public final class Archive {
  /** So many files are moved together. */
  private static final int BATCH = 1000;

  private final Folder root;
  private final InputFiles files;
  private final Problems problems;
  private final Tally tally;
  private final Consumer<InputFile> stays;
  private final List<InputFile> waiting = new ArrayList<>();

  /** Takes who hears, on any thread, of a file that could not be moved. */
  public Archive(Folder root, InputReader reader, Tally tally, Consumer<InputFile> stays) {
    this.root = root;
    this.files = reader.files();
    this.problems = reader.problems();
    this.tally = tally;
    this.stays = stays;
  }

  /**
   * Takes a file whose rows are committed. It is moved by the next {@link #flush} at the latest.
   */
  public void add(InputFile file) {
    waiting.add(file);
    if (waiting.size() == BATCH) {
      flush();
    }
  }

  /** Moves the files. Their rows are safe, so one that cannot be moved is only warned of. */
  public void flush() {
    SortedMap<String, String> faults = new ConcurrentSkipListMap<>();
    Threads.forEach(
        "archive",
        waiting,
        file -> {
          try {
            move(file);
          } catch (IOException | FailureException | InvalidPathException e) {
            if (isStillThere(file)) {
              faults.put(file.name(), String.valueOf(e.getMessage()));
              stays.accept(file);
            }
          }
          tally.progress();
        });
    waiting.clear();
    if (!faults.isEmpty()) {
      String others = faults.size() == 1 ? "" : ", like " + (faults.size() - 1) + " more,";
      problems.report(
          LoadRule.NOT_ARCHIVED.problem(
              faults.firstKey(),
              "it is loaded, but"
                  + others
                  + " could not be moved to "
                  + root.location()
                  + " ("
                  + faults.get(faults.firstKey())
                  + "); the next listing tries again"));
    }
  }

  /** Returns whether a file has left the inbox, and the archive has one of its name. */
  boolean hasTaken(InputFile file) {
    try {
      Copy copy = copyOf(file);
      return files.find(file.id()).isEmpty() && copy.folder().find(copy.name()).isPresent();
    } catch (IOException | FailureException | InvalidPathException e) {
      return false;
    }
  }

  private record Copy(Folder folder, String name) {}

  private Copy copyOf(InputFile file) throws IOException {
    String path =
        files.pathBelowInput(file.name()).orElseThrow(() -> new IOException("no input names it"));
    Folder folder = root;
    List<String> steps = List.of(path.split("/", -1));
    for (String step : steps.subList(0, steps.size() - 1)) {
      folder = folder.child(harmless(step));
    }
    return new Copy(folder, harmless(steps.get(steps.size() - 1)));
  }

  private void move(InputFile file) throws IOException {
    Copy copy = copyOf(file);
    Folder folder = copy.folder();
    for (int tries = 0; ; tries++) {
      String name = name(copy.name(), file, tries);
      if (folder.receive(file, name) || holds(folder, name, file)) {
        files.remove(file);
        return;
      }
    }
  }

  /** An object may have any name, but none leads out of the archive. */
  private static String harmless(String step) {
    return step.matches("\\.{0,2}") ? "_" + step : step.replace(File.separatorChar, '_');
  }

  /** Returns a file's own name first, and then those like {@code day~5f3a9c01.xml}. */
  private static String name(String own, InputFile file, int tries) throws IOException {
    if (tries == 0) {
      return own;
    }
    int dot = own.indexOf('.', 1) < 0 ? own.length() : own.indexOf('.', 1);
    String mark = HexFormat.of().toHexDigits(file.checksum().hashCode() + tries);
    return own.substring(0, dot) + "~" + mark + own.substring(dot);
  }

  private static boolean holds(Folder folder, String name, InputFile file) throws IOException {
    InputFile there = folder.find(name).orElse(null);
    return there != null && there.size() == file.size() && there.checksum().equals(file.checksum());
  }

  /** Another loader may have moved it, or a producer may have replaced it. */
  private boolean isStillThere(InputFile file) {
    try {
      return files.find(file.id()).filter(now -> now.version().equals(file.version())).isPresent();
    } catch (FailureException e) {
      return true;
    }
  }
}
