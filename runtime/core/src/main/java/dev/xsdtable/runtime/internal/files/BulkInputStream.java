package dev.xsdtable.runtime.internal.files;

import java.io.IOException;
import java.io.InputStream;

/**
 * A filter whose every read and skip goes through one method, so that a subclass sees each byte.
 */
public abstract class BulkInputStream extends InputStream {
  protected InputStream in;

  protected BulkInputStream(InputStream in) {
    this.in = in;
  }

  @Override
  public abstract int read(byte[] buffer, int from, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
