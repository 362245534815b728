package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.schema.internal.FailureException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One version of an object in a bucket. A download that breaks off goes on from where it was, and
 * one that is whole is held against the listed size and checksum.
 *
 * @param name the object's URI
 * @param size its stored size
 * @param version its generation or entity tag
 * @param modified when it was last modified
 * @param checksum its checksum
 * @param download how its bytes are fetched
 */
public record RemoteFile(
    String name, long size, String version, Instant modified, String checksum, Download download)
    implements InputFile {
  private static final int MAX_FRUITLESS_TRIES = 4;

  /** Fetches the stored bytes of the one version. */
  public interface Download {
    /**
     * Starts at an offset before the end.
     *
     * @throws IOException here or from the stream, if another try may help
     * @throws FailureException here or from the stream, if none will
     */
    InputStream from(long offset) throws IOException;
  }

  /** Returns the failure of a download whose version is no longer there. */
  public static FileFailedException gone(String name, Throwable cause) {
    return new FileFailedException(
        LoadRule.UNREADABLE_FILE.problem(
            name, "it was replaced or deleted after it was listed; run the load again"),
        cause);
  }

  @Override
  public String id() {
    return name;
  }

  @Override
  public InputStream open(long offset) {
    return new Resuming(offset);
  }

  private final class Resuming extends BulkInputStream {
    private final @Nullable CRC32C crc;
    private long position;
    private boolean connected;

    Resuming(long offset) {
      super(InputStream.nullInputStream());
      position = offset;
      crc = offset == 0 && checksum.startsWith(CRC32C_PREFIX) ? new CRC32C() : null;
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      if (length == 0) {
        return 0;
      }
      if (position >= size) {
        if (crc != null && !InputFile.crc32c((int) crc.getValue(), size).equals(checksum)) {
          throw new IOException(
              "the download does not match the object's checksum; run the load again");
        }
        return -1;
      }
      int count = fetch(buffer, from, (int) Math.min(length, size - position));
      if (crc != null) {
        crc.update(buffer, from, count);
      }
      position += count;
      return count;
    }

    private int fetch(byte[] buffer, int from, int length) throws IOException {
      for (int tries = 1; ; tries++) {
        try {
          if (!connected) {
            in = download.from(position);
            connected = true;
          }
          int count = in.read(buffer, from, length);
          if (count < 0) {
            throw new EOFException("the connection ended");
          }
          return count;
        } catch (IOException e) {
          if (tries == MAX_FRUITLESS_TRIES) {
            throw new IOException(
                "the download keeps breaking off at byte "
                    + position
                    + " of "
                    + size
                    + " ("
                    + e.getMessage()
                    + ")",
                e);
          }
          connected = false;
          in.close();
        }
      }
    }
  }
}
