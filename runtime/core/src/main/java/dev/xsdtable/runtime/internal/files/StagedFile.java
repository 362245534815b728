package dev.xsdtable.runtime.internal.files;

import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** A file under a hidden name of its own, which waits to be published or loaded. */
public final class StagedFile implements AutoCloseable {
  /** How the name of a staged file ends. */
  public static final String ENDING = ".staged";

  /** So long that no loader can still be at work on it. */
  private static final Duration ORPHAN_AGE = Duration.ofDays(30);

  private final String name = newName();
  private final Upload upload;

  public StagedFile(Folder folder) {
    upload = folder.upload(name);
  }

  /** Returns a name that no other file has. */
  public static String newName() {
    return "." + UUID.randomUUID() + ENDING;
  }

  /** Checks that a folder is usable, and removes what dead loaders staged there long ago. */
  public static void sweep(Folder folder) {
    folder.sweep(ENDING, Instant.now().minus(ORPHAN_AGE));
  }

  public void write(byte[] bytes, int offset, int length) {
    upload.write(bytes, offset, length);
  }

  /** Stores the file, and returns its name. */
  public String finish() {
    upload.finish();
    return name;
  }

  /** Abandons the file, unless it was finished. */
  @Override
  public void close() {
    upload.close();
  }
}
