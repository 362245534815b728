package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Finds and reads local resources, and remembers the files that it read. */
final class ResourceFinder {
  /** Two letters at least, so that a Windows drive is not taken for a scheme. */
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:");

  private final Path directory;
  private final List<Path> classpath;
  private final Set<Path> filesRead = new LinkedHashSet<>();

  ResourceFinder(Path directory, List<Path> classpath) {
    this.directory = directory.toAbsolutePath().normalize();
    this.classpath = classpath.stream().map(this.directory::resolve).toList();
  }

  static boolean isAbsolute(String reference) {
    return SCHEME.matcher(reference).lookingAt();
  }

  /** Returns the resource that a setting names; {@code setting} is for the error. */
  Resource named(String setting, String name) {
    Optional<Resource> found =
        name.startsWith(Resource.CLASSPATH)
            ? onClasspath(name.substring(Resource.CLASSPATH.length()))
            : Optional.<Resource>of(new Resource.LocalFile(directory.resolve(name).normalize()))
                .filter(Resource::exists);
    return found.orElseThrow(
        () ->
            new UsageException(
                setting
                    + " "
                    + name
                    + (name.startsWith(Resource.CLASSPATH)
                        ? ": no dependency holds this file"
                        : isAbsolute(name)
                            ? ": nothing is fetched; download it and name the file"
                            : ": no such file")));
  }

  /** Returns what a reference in {@code base} names, if it is local and exists. */
  Optional<Resource> find(Resource base, String reference) {
    String slashed = reference.replace('\\', '/');
    return findExactly(base, slashed).or(() -> findExactly(base, decoded(slashed)));
  }

  private Optional<Resource> findExactly(Resource base, String reference) {
    try {
      if (reference.startsWith(Resource.CLASSPATH)) {
        return onClasspath(reference.substring(Resource.CLASSPATH.length()));
      }
      // A path that starts with two slashes names another host.
      String path = reference.replaceFirst("^file:(//(localhost)?(?=/))?(/(?=[a-zA-Z]:))?", "");
      if (isAbsolute(path) || path.startsWith("//")) {
        return Optional.empty();
      }
      Resource sibling = base.sibling(path);
      if (sibling.exists()) {
        return Optional.of(sibling);
      }
      return onClasspath(sibling instanceof Resource.JarEntry entry ? entry.name() : path)
          .or(
              () ->
                  sibling instanceof Resource.LocalFile file
                      ? inAnyCase(file.path())
                          .<Resource>map(Resource.LocalFile::new)
                          .filter(Resource::exists)
                      : Optional.empty());
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /**
   * Returns the one existing path that differs from this in letter case at most. Bundles that were
   * made on Windows do not always spell a file as it is named.
   */
  private static Optional<Path> inAnyCase(Path path) {
    Path parent = path.getParent();
    if (parent == null || Files.exists(path)) {
      return Optional.of(path);
    }
    String name = String.valueOf(path.getFileName());
    return inAnyCase(parent)
        .flatMap(
            folder -> {
              try (Stream<Path> files = Files.list(folder)) {
                List<Path> matches =
                    files
                        .filter(file -> name.equalsIgnoreCase(String.valueOf(file.getFileName())))
                        .toList();
                return matches.size() == 1 ? Optional.of(matches.get(0)) : Optional.empty();
              } catch (IOException | UncheckedIOException e) {
                return Optional.empty();
              }
            });
  }

  private Optional<Resource> onClasspath(String path) {
    String name = path.replaceFirst("^/+", "");
    return classpath.stream()
        .<Resource>map(
            entry ->
                Files.isDirectory(entry)
                    ? new Resource.LocalFile(entry.resolve(name).normalize())
                    : new Resource.JarEntry(entry, name))
        .filter(Resource::exists)
        .findFirst();
  }

  private static String decoded(String reference) {
    try {
      return URLDecoder.decode(reference.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      return reference; // The percent sign is part of the name.
    }
  }

  /** Reads a resource and returns its root element. */
  XmlNode parse(Resource resource) {
    return parse(resource, TreeBuilder::new);
  }

  /** Does so with a builder that is made for the resource's name in messages. */
  XmlNode parse(Resource resource, Function<String, TreeBuilder> builder) {
    resource.file().ifPresent(filesRead::add);
    String shown = resource.shown(directory);
    try (InputStream in = new BufferedInputStream(resource.open())) {
      in.mark(2);
      boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
      in.reset();
      return builder.apply(shown).parse(gzip ? new GZIPInputStream(in) : in);
    } catch (IOException e) {
      throw new UsageException(shown + ": cannot be read: " + e.getMessage(), e);
    }
  }

  List<Path> filesRead() {
    return List.copyOf(filesRead);
  }
}
