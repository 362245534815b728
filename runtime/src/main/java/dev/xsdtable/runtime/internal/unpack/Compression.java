package dev.xsdtable.runtime.internal.unpack;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * The decompressors. Each reads all members of a concatenated file, and refuses anything else after
 * them.
 */
final class Compression {
  static final int BUFFER = 64 * 1024;

  private Compression() {}

  static InputStream open(Packing packing, InputStream packed) throws IOException {
    InputStream in = new BufferedInputStream(packed, BUFFER);
    return switch (packing) {
      // The JDK's GZIPInputStream ends quietly at a damaged header of a later member.
      case GZIP ->
          GzipCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .get();
      case BZIP2 -> new BZip2CompressorInputStream(in, /* decompressConcatenated= */ true);
      case ZSTD -> new ZstdInputStreamNoFinalizer(in);
      default -> throw new IllegalArgumentException(packing + " is not a compression");
    };
  }
}
