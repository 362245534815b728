package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.internal.files.StagedFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;

/** A staged file as parquet-java writes to one: a byte at a time, and asking where it is. */
final class StagedOutput extends PositionOutputStream implements OutputFile {
  private final StagedFile file;
  private final byte[] buffer = new byte[64 << 10];
  private int buffered;
  private long flushed;

  StagedOutput(StagedFile file) {
    this.file = file;
  }

  @Override
  public void write(int b) {
    if (buffered == buffer.length) {
      flush();
    }
    buffer[buffered++] = (byte) b;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (length > buffer.length - buffered) {
      flush();
      file.write(bytes, offset, length);
      flushed += length;
    } else {
      System.arraycopy(bytes, offset, buffer, buffered, length);
      buffered += length;
    }
  }

  @Override
  public void flush() {
    file.write(buffer, 0, buffered);
    flushed += buffered;
    buffered = 0;
  }

  @Override
  public long getPos() {
    return flushed + buffered;
  }

  @Override
  public PositionOutputStream create(long blockSizeHint) {
    return this;
  }

  @Override
  public PositionOutputStream createOrOverwrite(long blockSizeHint) {
    return this;
  }

  @Override
  public boolean supportsBlockSize() {
    return false;
  }

  @Override
  public long defaultBlockSize() {
    return 0;
  }
}
