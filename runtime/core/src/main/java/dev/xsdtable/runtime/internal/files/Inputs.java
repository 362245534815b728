package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.schema.internal.UsageException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Finds the files that the user's INPUT arguments name. */
public final class Inputs {
  private final Stores stores;
  private final InputStream standardInput;
  private final Consumer<Problem> warnings;
  private final Set<String> passedOver = new HashSet<>();
  private FileChoice choice = FileChoice.XML;
  private Predicate<InputFile> known = file -> false;

  /**
   * Takes the stream that {@code -} stands for, and who hears of files that a folder's listing
   * leaves out.
   */
  public Inputs(Stores stores, InputStream standardInput, Consumer<Problem> warnings) {
    this.stores = stores;
    this.standardInput = standardInput;
    this.warnings = warnings;
  }

  /** Sets which files of a folder are listed, and returns this object. */
  public Inputs choosing(FileChoice other) {
    choice = other;
    return this;
  }

  /**
   * Lists files that the caller deals with itself whatever their names, and returns this object.
   */
  public Inputs including(Predicate<InputFile> files) {
    known = files;
    return this;
  }

  /**
   * Returns the files, in the order of the arguments and then by name. A file that is named twice
   * comes once.
   *
   * @throws UsageException if an argument names no file
   */
  public List<InputFile> list(List<String> arguments) {
    return list(
        arguments,
        argument -> {
          throw new UsageException(
              argument
                  + (Glob.isGlob(argument)
                      ? ": no file matches this pattern"
                      : ": no such file, or a folder with nothing to load")
                  + "; check the name");
        });
  }

  private List<InputFile> list(List<String> arguments, Consumer<String> whenEmpty) {
    Map<String, InputFile> files = new LinkedHashMap<>();
    for (String argument : arguments) {
      List<InputFile> found = resolve(argument);
      if (found.isEmpty()) {
        whenEmpty.accept(argument);
      }
      found.forEach(file -> files.putIfAbsent(file.id(), file));
    }
    return List.copyOf(files.values());
  }

  /** Returns the files that are there so far, which may be none: more are expected. */
  public List<InputFile> poll(List<String> arguments) {
    return list(
        arguments,
        argument -> {
          if (passedOver.add(argument)) {
            warnings.accept(LoadRule.NO_FILES_YET.problem(argument, "no files yet"));
          }
        });
  }

  /** Returns the file that has this {@linkplain InputFile#id id} now, if there is one. */
  public Optional<InputFile> find(String id) {
    Stores.Place place = stores.place(id);
    return place.store().find(place.name()).filter(InputFile::rereadable);
  }

  private List<InputFile> resolve(String argument) {
    if (argument.equals("-")) {
      return List.of(new PipeFile("(standard input)", () -> standardInput));
    }
    Stores.Place place = stores.place(argument);
    return resolve(place.store(), place.name());
  }

  /**
   * Returns a file that can be read: this one, or the one that another process has listed. It asks
   * no service.
   */
  public InputFile reopen(InputFile listed) {
    if (!(listed instanceof ListedFile file)) {
      return listed;
    }
    Stores.Place place = stores.place(file.id());
    return place.store().reopen(place.name(), file);
  }

  private List<InputFile> resolve(FileStore store, String name) {
    boolean folderForm = name.isEmpty() || name.endsWith("/");
    // Brackets and braces are common in real names, so a file or folder of that very name wins.
    if (!name.contains("*")) {
      Optional<InputFile> file = folderForm ? Optional.empty() : store.find(name);
      if (file.isPresent()) {
        return List.of(file.get());
      }
      List<InputFile> files = inFolder(store, folderForm ? name : name + "/");
      if (!files.isEmpty() || !Glob.isGlob(name)) {
        return files;
      }
    }
    Glob glob = new Glob(name.endsWith("/") ? name + "**" : name);
    String folder = glob.folder();
    return store.list(folder, glob.prefix(), glob.depth()).entrySet().stream()
        .filter(entry -> glob.matches(entry.getKey()))
        .filter(
            entry ->
                glob.wantsHidden()
                    || !FileNames.isLitter(entry.getKey().substring(folder.length())))
        .map(Map.Entry::getValue)
        .toList();
  }

  private List<InputFile> inFolder(FileStore store, String folder) {
    List<InputFile> files = new ArrayList<>();
    List<String> companions = new ArrayList<>();
    store
        .list(folder, folder, Integer.MAX_VALUE)
        .forEach(
            (name, file) -> {
              if (FileNames.isLitter(name.substring(folder.length()))) {
                return;
              }
              if (choice.takesFile(name) || known.test(file)) {
                files.add(file);
              } else if (passedOver.add(file.id())) {
                companions.add(file.name());
              }
            });
    if (!companions.isEmpty()) {
      String others = companions.size() == 1 ? "" : " and " + (companions.size() - 1) + " more";
      warnings.accept(
          LoadRule.PASSED_OVER.problem(
              "passed over "
                  + companions.get(0)
                  + others
                  + ", not named like data; a glob would load them"));
    }
    return files;
  }
}
