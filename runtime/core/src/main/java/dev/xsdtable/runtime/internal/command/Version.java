package dev.xsdtable.runtime.internal.command;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** What {@code --version} prints. */
public final class Version {
  private Version() {}

  /** Returns xsdtable's name and version. A resource has it, since packing replaces manifests. */
  public static String ofLibrary() {
    try (InputStream in =
        Objects.requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
      return "xsdtable " + new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns the project and version that a generated loader's jar names, if any, and xsdtable's.
   */
  static String ofLoader(Class<?> loader) {
    Package own = loader.getPackage();
    String version = own.getImplementationVersion();
    return Objects.requireNonNullElse(own.getImplementationTitle(), loader.getName())
        + (version == null ? "" : " " + version)
        + (" (" + ofLibrary() + ")");
  }
}
