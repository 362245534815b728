package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.files.InputFile;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** A file named {@code f.xml}, whose stream gives at most so many bytes a read. */
class MemoryFile implements InputFile {
  private final byte[] bytes;
  private final int bytesPerRead;

  MemoryFile(byte[] bytes, int bytesPerRead) {
    this.bytes = bytes;
    this.bytesPerRead = bytesPerRead;
  }

  static MemoryFile of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }

  static MemoryFile of(byte[] bytes) {
    return new MemoryFile(bytes, Integer.MAX_VALUE);
  }

  @Override
  public String name() {
    return "f.xml";
  }

  @Override
  public String id() {
    return name();
  }

  @Override
  public long size() {
    return bytes.length;
  }

  @Override
  public String version() {
    return "1";
  }

  @Override
  public String checksum() {
    return "1";
  }

  @Override
  public InputStream open(long offset) {
    return new ByteArrayInputStream(bytes, Math.toIntExact(offset), bytes.length) {
      @Override
      public synchronized int read(byte[] buffer, int from, int length) {
        return super.read(buffer, from, Math.min(length, bytesPerRead));
      }
    };
  }
}
