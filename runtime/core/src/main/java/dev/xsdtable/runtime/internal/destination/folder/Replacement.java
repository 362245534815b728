package dev.xsdtable.runtime.internal.destination.folder;

import dev.xsdtable.runtime.internal.files.LocalFolder;
import dev.xsdtable.runtime.internal.files.StagedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/**
 * Puts one new file in the place of all that a table's folder holds. No reader sees both, or only
 * some of the old.
 *
 * <p>No single call removes several files, so the folder moves to a hidden name while they go. That
 * move is the commit: a folder that is found under the hidden name is completed and moved back.
 */
final class Replacement {
  /** Starts the name under which the new file waits. */
  private static final String NEXT = ".next-";

  private final LocalFolder folder;

  Replacement(LocalFolder folder) {
    this.folder = folder;
  }

  /** Returns false if there is neither the target nor all that was staged for it. */
  boolean swap(List<String> staged, String target) {
    List<String> old = visible(folder, target);
    Path path = folder.path();
    boolean bookmarked = Files.exists(path.resolve(FolderDestination.identityFile(ending(target))));
    if (old.contains(target) || (old.isEmpty() && !bookmarked)) {
      return folder.publish(staged, target);
    }
    // A loader that died before its commit may have left its new file.
    waiting(folder).forEach(folder::delete);
    String next = NEXT + target + StagedFile.ENDING;
    if (!folder.publish(staged, next)) {
      return false;
    }
    try {
      if (old.size() == 1 && !bookmarked) {
        LocalFolder.rename(path.resolve(next), path.resolve(old.get(0)));
        LocalFolder.rename(path.resolve(old.get(0)), path.resolve(target));
      } else {
        LocalFolder.rename(place(), hiddenPlace());
        complete();
      }
      return true;
    } catch (IOException e) {
      throw folder.failure("replace the files of", e);
    }
  }

  /** Completes the swap of a loader that died in the middle of it, if there was one. */
  void recover() {
    try {
      if (Files.isDirectory(hiddenPlace())) {
        complete();
      }
    } catch (IOException e) {
      throw folder.failure("complete an interrupted --replace of", e);
    }
  }

  private void complete() throws IOException {
    Path hidden = hiddenPlace();
    LocalFolder moved = new LocalFolder(hidden);
    for (String next : waiting(moved)) {
      String target = next.substring(NEXT.length(), next.length() - StagedFile.ENDING.length());
      for (String name : visible(moved, target)) {
        Files.delete(hidden.resolve(name));
      }
      // The files that bookmarks remember have gone.
      Path identity = hidden.resolve(FolderDestination.identityFile(ending(target)));
      if (Files.exists(identity)) {
        Files.writeString(identity, FolderDestination.REPLACED + UUID.randomUUID() + "\n");
      }
      LocalFolder.rename(hidden.resolve(next), hidden.resolve(target));
    }
    LocalFolder.rename(hidden, place());
  }

  /** Follows a link to the folder, even while it leads nowhere. */
  private Path place() throws IOException {
    Path path = folder.path();
    if (Files.exists(path)) {
      return path.toRealPath();
    }
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS)
        ? path.resolveSibling(Files.readSymbolicLink(path))
        : path;
  }

  private Path hiddenPlace() throws IOException {
    Path place = place();
    return place.resolveSibling("." + place.getFileName() + ".replacing");
  }

  /** Returns the files in the format of the new one, whichever loader completes the swap. */
  private static List<String> visible(LocalFolder folder, String target) {
    return folder.list().stream().filter(name -> name.endsWith(ending(target))).toList();
  }

  private static String ending(String name) {
    return name.substring(name.lastIndexOf('.'));
  }

  private static List<String> waiting(LocalFolder folder) {
    return folder.list().stream().filter(name -> name.startsWith(NEXT)).toList();
  }
}
