package dev.xsdtable.runtime.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** One version of one file. Every read gives the same bytes, or fails. */
public interface InputFile {
  /** How a {@link #checksum} that is a CRC32C begins. */
  String CRC32C_PREFIX = "crc32c:";

  /** Returns the {@link #checksum} of content with this CRC32C and size. */
  static String crc32c(int crc, long size) {
    return CRC32C_PREFIX + HexFormat.of().toHexDigits(crc) + ":" + size;
  }

  /** Returns the size with which a {@link #checksum} ends, or -1 if it has none. */
  static long sizeIn(String checksum) {
    int last = checksum.lastIndexOf(':');
    return last > checksum.indexOf(':')
        ? Long.parseLong(checksum, last + 1, checksum.length(), 10)
        : -1;
  }

  /** Returns the name for messages and {@code _file}: a URI, or a path as the user gave it. */
  String name();

  /** Returns the name for bookmarks, which does not depend on the working directory. */
  String id();

  /** Returns the stored size in bytes, or -1 for a pipe. */
  long size();

  /**
   * Returns a stamp that costs no read and changes whenever the content may have: a generation, or
   * size and time.
   */
  String version();

  /**
   * Returns a checksum of the content, such as {@code crc32c:1a2b3c4d:5120}. A local file is read
   * for it, once.
   */
  String checksum() throws IOException;

  /**
   * Returns the absolute path by which the file was found, if a link makes that another than its
   * {@link #id}.
   */
  default @Nullable String link() {
    return null;
  }

  /** Returns when the file was last modified. A pipe counts as older than any file. */
  default Instant modified() {
    return Instant.EPOCH;
  }

  /** Returns whether the file can be opened more than once, which a pipe cannot. */
  default boolean rereadable() {
    return size() >= 0;
  }

  /** Opens the stored bytes, with no decompression. */
  default InputStream open() throws IOException {
    return open(0);
  }

  /** Opens the stored bytes from an offset. */
  InputStream open(long offset) throws IOException;
}
