package dev.xsdtable.runtime.internal.files;

import static dev.xsdtable.runtime.internal.files.ParallelRanges.RANGE_BYTES;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.schema.internal.FailureException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.zip.CRC32C;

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

  /** From this size on, an object is read in parallel ranges. */
  private static final long LARGE = 4L * RANGE_BYTES;

  /** Fetches the stored bytes of the one version. */
  public interface Download {
    /**
     * Starts on a range that is not empty. Its end may be that of the object.
     *
     * @throws IOException here or from the stream, if another try may help
     * @throws FailureException here or from the stream, if none will
     */
    InputStream range(long offset, long end) throws IOException;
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
    if (offset > 0) {
      return new Resuming(offset, size); // A reader of one range must not fetch others.
    }
    InputStream in =
        size < LARGE
            ? new Resuming(0, size)
            : new ParallelRanges(Resuming::new, size, RANGE_BYTES, ParallelRanges.BUFFERS);
    return checksum.startsWith(CRC32C_PREFIX) ? new Checked(in) : in;
  }

  private final class Checked extends BulkInputStream {
    private final CRC32C crc = new CRC32C();

    Checked(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      int count = in.read(buffer, from, length);
      if (count >= 0) {
        crc.update(buffer, from, count);
      } else if (!InputFile.crc32c((int) crc.getValue(), size).equals(checksum)) {
        throw new IOException(
            "the download does not match the object's checksum; run the load again");
      }
      return count;
    }
  }

  private final class Resuming extends BulkInputStream {
    private final long end;
    private long position;
    private boolean connected;

    Resuming(long offset, long end) {
      super(InputStream.nullInputStream());
      this.position = offset;
      this.end = end;
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      if (length == 0) {
        return 0;
      }
      if (position >= end) {
        return -1;
      }
      int count = fetch(buffer, from, (int) Math.min(length, end - position));
      position += count;
      return count;
    }

    private int fetch(byte[] buffer, int from, int length) throws IOException {
      for (int tries = 1; ; tries++) {
        try {
          if (!connected) {
            in = download.range(position, end);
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
