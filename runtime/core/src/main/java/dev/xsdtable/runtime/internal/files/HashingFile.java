package dev.xsdtable.runtime.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A file that takes its SHA-256 while it is read, so that the hash costs no second download. */
public final class HashingFile extends ForwardingFile {
  private volatile @Nullable String sha256;

  public HashingFile(InputFile file) {
    super(file);
  }

  /** Returns the hash, and reads the file for it if nobody has read it to its end. */
  public String sha256() throws IOException {
    if (sha256 == null) {
      try (InputStream in = open()) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return Objects.requireNonNull(sha256);
  }

  @Override
  public InputStream open(long offset) throws IOException {
    if (offset > 0 || sha256 != null) {
      return super.open(offset);
    }
    MessageDigest digest = newDigest();
    return new BulkInputStream(super.open(0)) {
      @Override
      public int read(byte[] buffer, int from, int length) throws IOException {
        int count = in.read(buffer, from, length);
        if (count >= 0) {
          digest.update(buffer, from, count);
        } else if (sha256 == null) {
          sha256 = HexFormat.of().formatHex(digest.digest());
        }
        return count;
      }
    };
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
