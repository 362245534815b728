package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.InputFormat;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.bookmark.BookmarkLog;
import dev.xsdtable.runtime.internal.destination.UniqueNames;
import dev.xsdtable.runtime.internal.files.FileNames;
import dev.xsdtable.runtime.internal.files.InputFile;
import java.io.File;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Tells the files that a load writes from its input, when they lie in the same folder. It goes by
 * their names as well as their places, so it never takes a user's file for one of them.
 */
final class OwnFiles implements Predicate<InputFile> {
  private final Set<String> files = new HashSet<>();
  private final List<String> folders = new ArrayList<>();

  OwnFiles(LoadRequest request) {
    Optional.ofNullable(request.report()).map(FileNames::idOf).ifPresent(files::add);
    Optional.ofNullable(request.destination())
        .flatMap(Destinations::location)
        .filter(place -> !place.isEmpty())
        .map(FileNames::idOf)
        .ifPresent(
            place -> {
              files.addAll(List.of(place, place + ".wal"));
              folders.add(place);
            });
    Optional.ofNullable(request.deadLetters())
        .map(FileNames::idOf)
        .filter(folder -> !reloads(request, folder))
        .ifPresent(folders::add);
  }

  /**
   * Returns whether the load is told to read the letters in the folder to which it writes its own.
   */
  private static boolean reloads(LoadRequest request, String folder) {
    return request.inputFormat() == InputFormat.DEAD_LETTERS
        && request.inputs().stream()
            .map(FileNames::idOf)
            .anyMatch(input -> input.equals(folder) || isIn(folder, input));
  }

  @Override
  public boolean test(InputFile file) {
    String id = file.id();
    String name =
        id.substring(Math.max(id.lastIndexOf('/'), id.lastIndexOf(File.separatorChar)) + 1);
    return files.contains(id)
        || BookmarkLog.isOwnFile(name)
        || (folders.stream().anyMatch(folder -> isIn(folder, id)) && UniqueNames.namesFile(name));
  }

  private static boolean isIn(String folder, String id) {
    return id.startsWith(folder + "/") || id.startsWith(folder + File.separator);
  }
}
