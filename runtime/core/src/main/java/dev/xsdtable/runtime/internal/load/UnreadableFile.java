package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.files.InputFile;
import java.io.IOException;
import java.io.InputStream;

/**
 * A file whose checksum could not be taken, so that it is unknown whether it was loaded before. It
 * fails like any other unreadable file, even if a second try would succeed.
 */
record UnreadableFile(InputFile file, IOException reason) implements InputFile {
  @Override
  public String name() {
    return file.name();
  }

  @Override
  public String id() {
    return file.id();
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
  public String checksum() throws IOException {
    throw reason;
  }

  @Override
  public InputStream open(long offset) throws IOException {
    throw reason;
  }
}
