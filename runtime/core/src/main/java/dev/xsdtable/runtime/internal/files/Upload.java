package dev.xsdtable.runtime.internal.files;

import java.io.OutputStream;

/** A file being written. It takes large writes, and fails with a {@code FailureException}. */
public abstract class Upload extends OutputStream {
  @Override
  public final void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public abstract void write(byte[] bytes, int offset, int length);

  /** Stores the file under its name. */
  public abstract void finish();

  /** Abandons the file, unless it was finished. */
  @Override
  public abstract void close();
}
