package dev.xsdtable.testing.internal;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Inflating of request bodies and objects. */
public final class Gzip {
  private Gzip() {}

  public static boolean isGzip(ByteString bytes) {
    return bytes.size() >= 2 && bytes.byteAt(0) == 0x1f && bytes.byteAt(1) == (byte) 0x8b;
  }

  public static ByteString inflate(ByteString gzipped) {
    try (InputStream in = new GZIPInputStream(gzipped.newInput(), 1 << 16)) {
      return ByteString.readFrom(in);
    } catch (IOException e) {
      throw Refusal.invalid("The content is not valid gzip: " + e.getMessage());
    }
  }
}
