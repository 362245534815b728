package dev.xsdtable.runtime.internal.files.unpack;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarUtils;

/** How a stream is packed, told by its first bytes and never by its name. */
enum Packing {
  NONE,
  GZIP,
  BZIP2,
  ZSTD,
  ZIP,
  TAR,
  XZ,
  SEVEN_ZIP,
  RAR,
  LZ4;

  /** The bytes that {@link #of} wants to see: one tar header. */
  static final int HEAD = 512;

  private static final int TAR_MAGIC_AT = 257;

  private static final Pattern ZIP_START = Pattern.compile("504b(0304|0506|0708504b|3030504b).*");

  static Packing of(byte[] head) {
    String hex = HexFormat.of().formatHex(head, 0, Math.min(head.length, 10));
    if (hex.startsWith("1f8b")) {
      return GZIP;
    }
    if (hex.startsWith("425a683")
        && (hex.startsWith("314159265359", 8) || hex.startsWith("177245385090", 8))) {
      return BZIP2;
    }
    // The second form is a skippable frame, with which parallel compressors begin.
    if (hex.startsWith("28b52ffd") || (hex.startsWith("5") && hex.startsWith("2a4d18", 2))) {
      return ZSTD;
    }
    // A member, the end of an empty archive, or the mark of one that might have been split.
    if (ZIP_START.matcher(hex).matches()) {
      return ZIP;
    }
    if (hex.startsWith("fd377a585a00")) {
      return XZ;
    }
    if (hex.startsWith("377abcaf271c")) {
      return SEVEN_ZIP;
    }
    if (hex.startsWith("526172211a07")) {
      return RAR;
    }
    if (hex.startsWith("04224d18")) {
      return LZ4;
    }
    return isTar(head) ? TAR : NONE;
  }

  /**
   * Text may say "ustar" at that very place, but not with a NUL after it. The oldest form of tar
   * has only a checksum, after a name that is padded with NULs.
   */
  private static boolean isTar(byte[] head) {
    if (head.length < TAR_MAGIC_AT + 8) {
      return false;
    }
    String magic = new String(head, TAR_MAGIC_AT, 8, StandardCharsets.ISO_8859_1);
    return magic.startsWith("ustar\0")
        || magic.equals("ustar  \0")
        || (magic.equals("\0".repeat(8)) && hasTarChecksum(head));
  }

  private static boolean hasTarChecksum(byte[] head) {
    try {
      return head.length == HEAD && head[0] != 0 && TarUtils.verifyCheckSum(head);
    } catch (IllegalArgumentException notOctal) {
      return false;
    }
  }

  @Override
  public String toString() {
    return this == SEVEN_ZIP ? "7z" : name().toLowerCase(Locale.ROOT);
  }
}
