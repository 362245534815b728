package dev.xsdtable.runtime.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A file that is another in all but what a subclass overrides. */
public abstract class ForwardingFile implements InputFile {
  private final InputFile file;

  protected ForwardingFile(InputFile file) {
    this.file = file;
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public String id() {
    return file.id();
  }

  @Override
  public @Nullable String link() {
    return file.link();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public String version() {
    return file.version();
  }

  @Override
  public Instant modified() {
    return file.modified();
  }

  @Override
  public String checksum() throws IOException {
    return file.checksum();
  }

  @Override
  public InputStream open(long offset) throws IOException {
    return file.open(offset);
  }
}
