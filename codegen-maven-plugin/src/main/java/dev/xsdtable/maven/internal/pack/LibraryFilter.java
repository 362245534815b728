package dev.xsdtable.maven.internal.pack;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.maven.plugins.shade.filter.Filter;

/**
 * Leaves files of one library out of the jar. Among them are the copies of what an earlier library
 * has, so that the build warns only of namesakes that differ.
 */
record LibraryFilter(File library, Predicate<String> leftOut) implements Filter {
  /** Returns a filter for each library, in the order of the class path. */
  static List<Filter> of(List<File> libraries, Predicate<String> unwanted) throws IOException {
    Map<String, Long> checksums = new HashMap<>();
    List<Filter> filters = new ArrayList<>();
    for (File library : libraries) {
      filters.add(new LibraryFilter(library, unwanted.or(copies(library, checksums)::contains)));
    }
    return filters;
  }

  private static Set<String> copies(File library, Map<String, Long> checksums) throws IOException {
    Set<String> copies = new HashSet<>();
    if (library.isFile()) {
      try (ZipFile jar = new ZipFile(library)) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          Long earlier = checksums.putIfAbsent(entry.getName(), entry.getCrc());
          // A library that has relocated another keeps that one's POM, of whatever version.
          if (earlier != null
              && (earlier == entry.getCrc() || entry.getName().startsWith("META-INF/maven/"))) {
            copies.add(entry.getName());
          }
        }
      }
    }
    return copies;
  }

  @Override
  public boolean canFilter(File jar) {
    return jar.equals(library);
  }

  @Override
  public boolean isFiltered(String name) {
    return leftOut.test(name);
  }

  @Override
  public void finished() {}
}
