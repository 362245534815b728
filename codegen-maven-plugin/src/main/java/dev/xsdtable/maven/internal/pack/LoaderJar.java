package dev.xsdtable.maven.internal.pack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.xsdtable.schema.internal.UsageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugins.shade.DefaultShader;
import org.apache.maven.plugins.shade.ShadeRequest;
import org.apache.maven.plugins.shade.resource.ServicesResourceTransformer;

/**
 * A runnable jar of a project and its libraries, which the shade plugin's library merges.
 *
 * <p>The project's own part goes in as a jar that is made here, in one order and with one time, so
 * that the same classes and libraries give the same bytes. It also holds each library's licences
 * under the library's name, since at their own paths they would hide one another.
 */
public final class LoaderJar {
  private static final LocalDateTime TIME = LocalDateTime.of(2000, 1, 1, 12, 0);
  private static final String LICENCES = "META-INF/licenses/";
  private static final String LOGGER = "META-INF/services/org.slf4j.spi.SLF4JServiceProvider";

  private static final Predicate<String> IS_LICENCE =
      Pattern.compile(
              "META-INF/licen[sc]es?/.+|(META-INF/)?([^/]*[-_.])?"
                  + "(licen[sc]es?|notices?|copying|copyright|dependencies|third-?party)"
                  + "([-_.][^/]*)?(?<!\\.class|\\.properties)",
              Pattern.CASE_INSENSITIVE)
          .asMatchPredicate();

  /** What is true only of a library's own jar. A signature would keep the new one from running. */
  private static final Predicate<String> DESCRIBES_ITS_JAR =
      Pattern.compile(
              "META-INF/(MANIFEST\\.MF|INDEX\\.LIST|sun-jaxb\\.episode|JAXB/episode[^/]*|SIG-[^/]*|[^/]*\\.(SF|DSA|RSA|EC))"
                  + "|(META-INF/versions/\\d+/)?module-info\\.class",
              Pattern.CASE_INSENSITIVE)
          .asMatchPredicate();

  private final Path classes;
  private final List<Library> libraries;
  private final String mainClass;
  private final Attributes defaults = new Attributes();

  /** Takes the libraries in the order of the class path: of two namesakes, the first is kept. */
  public LoaderJar(Path classes, List<Library> libraries, String mainClass) {
    this.classes = classes;
    this.libraries = libraries;
    this.mainClass = mainClass;
  }

  /** Sets what {@code --version} shows, unless the project's own manifest does. */
  public LoaderJar versioned(String title, String version) {
    defaults.put(Attributes.Name.IMPLEMENTATION_TITLE, title);
    defaults.put(Attributes.Name.IMPLEMENTATION_VERSION, version);
    return this;
  }

  /** Writes the jar, in place of any that is there. */
  public void write(Path jar) throws IOException {
    if (!Files.isDirectory(classes)) {
      throw new UsageException("There are no classes to pack; run mvn package.");
    }
    Files.createDirectories(jar.toAbsolutePath().getParent());
    Path own = jar.resolveSibling(jar.getFileName() + ".own");
    Path merged = jar.resolveSibling(jar.getFileName() + ".partial");
    try {
      zip(ownEntries(), own);
      merge(own, merged);
      requireMainClass(merged);
      Files.move(merged, jar, StandardCopyOption.REPLACE_EXISTING);
    } finally {
      Files.deleteIfExists(own);
      Files.deleteIfExists(merged);
    }
  }

  private Map<String, byte[]> ownEntries() throws IOException {
    SortedMap<String, byte[]> files = read(classes, name -> true);
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries.put(
        JarFile.MANIFEST_NAME, manifest(files.getOrDefault(JarFile.MANIFEST_NAME, new byte[0])));
    files.keySet().removeIf(DESCRIBES_ITS_JAR);
    entries.putAll(files);
    boolean logs = files.containsKey(LOGGER);
    for (Library library : libraries) {
      SortedMap<String, byte[]> found = read(library.file(), IS_LICENCE.or(LOGGER::equals));
      logs |= found.remove(LOGGER) != null;
      String folder = LICENCES + library.name() + "/";
      found.forEach((name, text) -> entries.put(folder + name, text));
    }
    String names = libraries.stream().map(library -> library.name() + "\n").collect(joining());
    entries.put(LICENCES + "libraries.txt", names.getBytes(UTF_8));
    if (!logs) {
      // SLF4J would fall back on this anyway, after three lines of warning at each start.
      entries.put(LOGGER, "org.slf4j.helpers.NOP_FallbackServiceProvider\n".getBytes(UTF_8));
    }
    return entries;
  }

  private byte[] manifest(byte[] given) throws IOException {
    Manifest manifest = new Manifest(new ByteArrayInputStream(given));
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    defaults.forEach(attributes::putIfAbsent);
    attributes.put(Attributes.Name.MAIN_CLASS, mainClass);
    attributes.put(Attributes.Name.MULTI_RELEASE, "true");
    // gRPC, zstd and DuckDB load native code, of which Java 24 and later warn.
    attributes.putValue("Enable-Native-Access", "ALL-UNNAMED");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    manifest.write(bytes);
    return bytes.toByteArray();
  }

  /** Returns the chosen files of a jar or a folder, by name. */
  private static SortedMap<String, byte[]> read(Path jarOrFolder, Predicate<String> chosen)
      throws IOException {
    SortedMap<String, byte[]> files = new TreeMap<>();
    try (FileSystem jar =
        Files.isDirectory(jarOrFolder) ? null : FileSystems.newFileSystem(jarOrFolder)) {
      Path root = jar == null ? jarOrFolder : jar.getPath("/");
      try (Stream<Path> all = Files.walk(root)) {
        for (Path file : all.toList()) {
          String name = root.relativize(file).toString().replace(File.separatorChar, '/');
          if (chosen.test(name) && Files.isRegularFile(file)) {
            files.put(name, Files.readAllBytes(file));
          }
        }
      }
    }
    return files;
  }

  private static void zip(Map<String, byte[]> entries, Path file) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> content : entries.entrySet()) {
        ZipEntry entry = new ZipEntry(content.getKey());
        entry.setTimeLocal(TIME);
        out.putNextEntry(entry);
        out.write(content.getValue());
      }
    }
  }

  private void merge(Path own, Path merged) throws IOException {
    List<File> files =
        libraries.stream().map(library -> library.file().toFile()).distinct().toList();
    Set<File> jars = new LinkedHashSet<>(List.of(own.toFile()));
    jars.addAll(files);
    ShadeRequest request = new ShadeRequest();
    request.setJars(jars);
    request.setUberJar(merged.toFile());
    request.setFilters(LibraryFilter.of(files, DESCRIBES_ITS_JAR.or(IS_LICENCE)));
    request.setRelocators(List.of());
    request.setResourceTransformers(List.of(new ServicesResourceTransformer()));
    try {
      new DefaultShader().shade(request);
    } catch (MojoExecutionException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void requireMainClass(Path merged) throws IOException {
    try (JarFile jar = new JarFile(merged.toFile())) {
      if (jar.getEntry(mainClass.replace('.', '/') + ".class") == null) {
        throw new UsageException(
            "mainClass: neither the project nor its dependencies have a class " + mainClass);
      }
    }
  }
}
