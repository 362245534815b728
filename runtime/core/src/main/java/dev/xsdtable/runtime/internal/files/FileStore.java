package dev.xsdtable.runtime.internal.files;

import java.util.Optional;
import java.util.SortedMap;

/** A place that holds files under names with slashes: the local disk, or a bucket. */
public interface FileStore {
  /** Returns the file of exactly this name, if there is one. */
  Optional<InputFile> find(String name);

  /**
   * Returns the files in and below a folder, by name. It may return more than it is asked for.
   *
   * @param folder the folder with its slash, or the empty string
   * @param prefix what the wanted names start with, the folder included
   * @param depth how many levels below the folder they can lie
   */
  SortedMap<String, InputFile> list(String folder, String prefix, int depth);

  /** Returns the version of a file that was listed under this name, without asking the store. */
  InputFile reopen(String name, ListedFile file);

  /** Returns a folder to write to, if this store can be written to. */
  default Optional<Folder> folder(String name) {
    return Optional.empty();
  }
}
