package dev.xsdtable.runtime.internal.files.unpack;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.files.BulkInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipMethod;

/**
 * Streams the files of zip and tar archives. The library takes an archive that is cut between two
 * members for a whole one, and checks no checksum, so both are checked here.
 */
final class Archives {
  private static final int TAR_BLOCK = 512;
  private static final int ZIP_END_SIGNATURE = 0x06054b50;
  private static final int ZIP_END_SIZE = 22;
  private static final int ZIP_END_COUNT_AT = 10;
  private static final int UNSIGNED_SHORT = 0xffff;

  /** Reads one member to its end. */
  interface Member {
    void read(String path, InputStream in) throws IOException;
  }

  private Archives() {}

  static void readZip(InputStream packed, Member member) throws IOException {
    Tail tail = new Tail(packed, ZIP_END_SIZE + UNSIGNED_SHORT);
    int count = 0;
    try (ZipArchiveInputStream zip =
        new ZipArchiveInputStream(
            new BufferedInputStream(tail, Compression.BUFFER),
            UTF_8.name(),
            /* useUnicodeExtraFields= */ true,
            /* allowStoredEntriesWithDataDescriptor= */ true)) {
      for (ZipArchiveEntry entry = zip.getNextEntry(); entry != null; count++) {
        if (entry.getGeneralPurposeBit().usesEncryption()) {
          throw new UnsupportedPackingException(name(entry) + " is encrypted");
        } else if (!zip.canReadEntryData(entry) || needsXz(entry)) {
          throw new UnsupportedPackingException(
              name(entry) + " is compressed by zip method " + entry.getMethod());
        }
        CheckedInputStream content = new CheckedInputStream(zip, new CRC32());
        boolean file = !entry.isDirectory();
        if (file) {
          member.read(name(entry), content);
        }
        // The checksum may follow the content, and is known only once the next header is read.
        ZipArchiveEntry next = zip.getNextEntry();
        if (file && entry.getCrc() != content.getChecksum().getValue()) {
          throw new IOException(name(entry) + " does not match its checksum");
        }
        entry = next;
      }
      int listed = listedMembers(tail.finish());
      if (listed != UNSIGNED_SHORT && listed != (count & UNSIGNED_SHORT)) {
        throw new IOException("it lists " + listed + " members and holds " + count);
      }
    }
  }

  /** The library would read these, given a dependency that we do without. */
  private static boolean needsXz(ZipArchiveEntry entry) {
    return entry.getMethod() == ZipMethod.XZ.getCode();
  }

  /** Windows writes names in the code page of DOS, and other systems in UTF-8, often unmarked. */
  private static String name(ZipArchiveEntry entry) {
    byte[] raw = entry.getRawName();
    boolean utf8 = Arrays.equals(raw, new String(raw, UTF_8).getBytes(UTF_8));
    return utf8 || entry.getNameSource() != ZipArchiveEntry.NameSource.NAME
        ? entry.getName()
        : new String(raw, Charset.forName("IBM437"));
  }

  private static int listedMembers(byte[] tail) throws EOFException {
    ByteBuffer bytes = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = tail.length - ZIP_END_SIZE; at >= 0; at--) {
      if (bytes.getInt(at) == ZIP_END_SIGNATURE) {
        return bytes.getShort(at + ZIP_END_COUNT_AT) & UNSIGNED_SHORT;
      }
    }
    throw new EOFException();
  }

  /** Takes who hears the name of each link, which has no content of its own. */
  static void readTar(InputStream packed, Member member, Consumer<String> link) throws IOException {
    Tail tail = new Tail(packed, TAR_BLOCK);
    InputStream in = new BufferedInputStream(tail, Compression.BUFFER);
    try (TarArchiveInputStream tar = new TarArchiveInputStream(in, TAR_BLOCK, UTF_8.name())) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (!entry.isCheckSumOK()) {
          throw new IOException(
              "the header of " + entry.getName() + " does not match its checksum");
        }
        if (entry.isSymbolicLink() || entry.isLink()) {
          link.accept(entry.getName());
        } else if (entry.isFile()) {
          member.read(entry.getName(), tar);
        }
      }
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (next != 0) {
          throw new IOException("more follows the end of the archive");
        }
      }
      if (!Arrays.equals(tail.finish(), new byte[TAR_BLOCK])) {
        throw new EOFException();
      }
    }
  }

  /** Remembers the last bytes that passed through, where an archive says that it ends. */
  private static final class Tail extends BulkInputStream {
    private final byte[] ring;
    private long total;

    Tail(InputStream in, int size) {
      super(in);
      ring = new byte[size];
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      int count = in.read(buffer, from, length);
      for (int done = 0; done < count; ) {
        int at = (int) (total % ring.length);
        int piece = Math.min(count - done, ring.length - at);
        System.arraycopy(buffer, from + done, ring, at, piece);
        done += piece;
        total += piece;
      }
      return count;
    }

    /** Reads what is left, and returns the last bytes of all. */
    byte[] finish() throws IOException {
      transferTo(OutputStream.nullOutputStream());
      if (total < ring.length) {
        return Arrays.copyOf(ring, (int) total);
      }
      int oldest = (int) (total % ring.length);
      return ByteBuffer.allocate(ring.length)
          .put(ring, oldest, ring.length - oldest)
          .put(ring, 0, oldest)
          .array();
    }
  }
}
