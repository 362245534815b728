package dev.xsdtable.runtime.internal.files.unpack;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.xsdtable.runtime.internal.files.BulkInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * The decompressors. Each reads all members of a concatenated file, and refuses any other data
 * after them.
 */
final class Compression {
  static final int BUFFER = 64 * 1024;

  private Compression() {}

  /** Opens a stream, which closing the result leaves open. */
  static InputStream open(Packing packing, InputStream packed) throws IOException {
    InputStream in =
        new BufferedInputStream(packed, BUFFER) {
          @Override
          public void close() {}
        };
    return switch (packing) {
      case GZIP, BZIP2 -> new Members(packing, in);
      case ZSTD -> new ZstdInputStreamNoFinalizer(in);
      default -> throw new IllegalArgumentException(packing + " is not a compression");
    };
  }

  /** Reads one member after another, and passes over the zeros that fill a last block. */
  private static final class Members extends BulkInputStream {
    private final Packing packing;
    private final InputStream packed;
    private boolean ended;

    /** Takes a stream with marks, by which a decompressor gives back what it read too much. */
    Members(Packing packing, InputStream packed) throws IOException {
      super(member(packing, packed));
      this.packing = packing;
      this.packed = packed;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      while (!ended) {
        int count = in.read(buffer, offset, length);
        if (count >= 0) {
          return count;
        }
        ended = !hasMore();
        if (!ended) {
          in.close();
          in = member(packing, packed);
        }
      }
      return -1;
    }

    private boolean hasMore() throws IOException {
      int next;
      do {
        packed.mark(1);
        next = packed.read();
      } while (next == 0);
      packed.reset();
      return next >= 0;
    }

    private static InputStream member(Packing packing, InputStream packed) throws IOException {
      // The JDK's GZIPInputStream ends quietly at a damaged header of a later member.
      return packing == Packing.GZIP
          ? new GzipCompressorInputStream(packed)
          : new BZip2CompressorInputStream(packed);
    }
  }
}
