package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicBoolean;

/** Standard input or a named pipe, which can be read once. */
final class PipeFile implements InputFile {
  /** Opens the pipe. */
  interface Opener {
    InputStream open() throws IOException;
  }

  private final String name;
  private final Opener opener;
  private final AtomicBoolean opened = new AtomicBoolean();

  PipeFile(String name, Opener opener) {
    this.name = name;
    this.opener = opener;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String id() {
    return name;
  }

  @Override
  public long size() {
    return -1;
  }

  @Override
  public String version() {
    return "";
  }

  @Override
  public String checksum() {
    throw new UsageException(
        name + ": a pipe cannot be bookmarked; save it to a file, or leave out --bookmarks");
  }

  @Override
  public InputStream open(long offset) throws IOException {
    if (offset > 0 || opened.getAndSet(true)) {
      throw new IOException("a pipe cannot be read twice; save it to a file and load that");
    }
    return opener.open();
  }
}
