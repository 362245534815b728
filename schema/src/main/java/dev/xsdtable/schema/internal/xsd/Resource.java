package dev.xsdtable.schema.internal.xsd;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.ZipFile;

/** A local place that may hold an XSD or a catalog. Nothing here can name a remote one. */
sealed interface Resource {
  /** What starts the name of a resource in a dependency. */
  String CLASSPATH = "classpath:";

  boolean exists();

  InputStream open() throws IOException;

  /** Returns the resource at a path relative to this one. */
  Resource sibling(String relative);

  /** Returns an absolute URI. */
  String systemId();

  /** Returns the name for messages. */
  String shown(Path directory);

  /** Returns the file on disk that holds the resource, unless it is part of xsdtable. */
  Optional<Path> file();

  /** A file, by its absolute and normalized path. */
  record LocalFile(Path path) implements Resource {
    @Override
    public boolean exists() {
      return Files.isRegularFile(path);
    }

    @Override
    public InputStream open() throws IOException {
      return Files.newInputStream(path);
    }

    @Override
    public Resource sibling(String relative) {
      return new LocalFile(path.resolveSibling(relative).normalize());
    }

    @Override
    public String systemId() {
      return path.toFile().toURI().toASCIIString();
    }

    @Override
    public String shown(Path directory) {
      return (path.startsWith(directory) ? directory.relativize(path) : path).toString();
    }

    @Override
    public Optional<Path> file() {
      return Optional.of(path);
    }
  }

  /** An entry of a jar. */
  record JarEntry(Path jar, String name) implements Resource {
    @Override
    public boolean exists() {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        return zip.getEntry(name) != null;
      } catch (IOException e) {
        return false; // A class path may list files that are no jars, such as POMs.
      }
    }

    @Override
    public InputStream open() throws IOException {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        return new ByteArrayInputStream(zip.getInputStream(zip.getEntry(name)).readAllBytes());
      }
    }

    @Override
    public Resource sibling(String relative) {
      String path = Path.of("/" + name).resolveSibling(relative).normalize().toString();
      return new JarEntry(jar, path.replace('\\', '/').substring(1));
    }

    @Override
    public String systemId() {
      try {
        return "jar:"
            + jar.toFile().toURI().toASCIIString()
            + "!"
            + new URI(null, null, "/" + name, null).toASCIIString();
      } catch (URISyntaxException e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public String shown(Path directory) {
      return CLASSPATH + name;
    }

    @Override
    public Optional<Path> file() {
      return Optional.of(jar);
    }
  }

  /** One of several schemas that come from one file. */
  record Part(Resource whole, int number) implements Resource {
    @Override
    public boolean exists() {
      return whole.exists();
    }

    @Override
    public InputStream open() throws IOException {
      return whole.open();
    }

    @Override
    public Resource sibling(String relative) {
      return whole.sibling(relative);
    }

    @Override
    public String systemId() {
      return whole.systemId() + "-schema" + number;
    }

    @Override
    public String shown(Path directory) {
      return whole.shown(directory);
    }

    @Override
    public Optional<Path> file() {
      return whole.file();
    }
  }

  /** A schema of our own, such as that for {@code xml:lang} and its kin. */
  record BuiltIn(String name) implements Resource {
    @Override
    public boolean exists() {
      return true;
    }

    @Override
    public InputStream open() {
      return Resource.class.getResourceAsStream(name);
    }

    @Override
    public Resource sibling(String relative) {
      return this;
    }

    @Override
    public String systemId() {
      return "file:/xsdtable-built-in/" + name;
    }

    @Override
    public String shown(Path directory) {
      return name;
    }

    @Override
    public Optional<Path> file() {
      return Optional.empty();
    }
  }
}
