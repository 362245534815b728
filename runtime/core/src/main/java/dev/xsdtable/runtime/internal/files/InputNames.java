package dev.xsdtable.runtime.internal.files;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells which INPUTs name a file, or once did, without looking for the file: by its own name, a
 * folder above it, or a glob.
 */
public final class InputNames {
  /** A glob, with one spelling of the folder in which its matches lie. */
  private record Rooted(String input, Glob glob, String folder) {
    boolean matches(String id) {
      return id.startsWith(folder + "/")
          && glob.matches(glob.folder() + id.substring(folder.length() + 1));
    }
  }

  private final Map<String, List<String>> byPlace = new HashMap<>();
  private final List<Rooted> globs = new ArrayList<>();

  public InputNames(List<String> inputs) {
    for (String input : inputs) {
      if (!input.contains("*")) {
        spellings(input)
            .forEach(place -> byPlace.computeIfAbsent(place, p -> new ArrayList<>()).add(input));
      }
      if (Glob.isGlob(input)) {
        Glob glob = new Glob(input.endsWith("/") ? input + "**" : input);
        spellings(glob.folder()).forEach(folder -> globs.add(new Rooted(input, glob, folder)));
      }
    }
  }

  /** Returns the inputs that name the file with this {@linkplain InputFile#id id} or link. */
  public List<String> naming(String file) {
    String id = slashed(file);
    List<String> inputs = new ArrayList<>();
    for (int end = id.length(); end > 0; end = id.lastIndexOf('/', end - 1)) {
      inputs.addAll(byPlace.getOrDefault(id.substring(0, end), List.of()));
    }
    globs.stream().filter(glob -> glob.matches(id)).forEach(glob -> inputs.add(glob.input()));
    return inputs;
  }

  /** Returns a location with its links followed, and without. */
  private static List<String> spellings(String location) {
    String id = FileNames.idOf(location);
    String local = location.replaceFirst("^file://(?=/)", "");
    return local.contains("://")
        ? List.of(id)
        : List.of(slashed(id), slashed(Path.of(local).toAbsolutePath().normalize().toString()));
  }

  private static String slashed(String path) {
    return path.replace(File.separatorChar, '/');
  }
}
