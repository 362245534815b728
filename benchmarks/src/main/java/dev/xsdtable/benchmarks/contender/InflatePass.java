package dev.xsdtable.benchmarks.contender;

import dev.xsdtable.benchmarks.data.Input;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Unpacks gzip files with the JDK's zlib, and does nothing with the text. */
final class InflatePass implements Pass {
  private final byte[] buffer = new byte[1 << 16];

  /** Returns the bytes of text, since it knows nothing of rows. */
  @Override
  public long run(Path folder) throws IOException {
    long bytes = 0;
    for (Path file : Input.files(folder)) {
      try (InputStream in = new GZIPInputStream(Files.newInputStream(file), buffer.length)) {
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          bytes += count;
        }
      }
    }
    return bytes;
  }
}
