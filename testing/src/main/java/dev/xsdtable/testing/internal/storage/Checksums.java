package dev.xsdtable.testing.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import dev.xsdtable.testing.internal.Refusal;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.zip.CRC32C;

/** The hashes of some content, in Base64 as Cloud Storage gives them. */
record Checksums(String crc32c, String md5) {
  static Checksums of(ByteString content) {
    CRC32C crc = new CRC32C();
    MessageDigest md5;
    try {
      md5 = MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has MD5", e);
    }
    for (ByteBuffer piece : content.asReadOnlyByteBufferList()) {
      crc.update(piece.duplicate());
      md5.update(piece);
    }
    Base64.Encoder base64 = Base64.getEncoder();
    return new Checksums(
        base64.encodeToString(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array()),
        base64.encodeToString(md5.digest()));
  }

  /** Refuses content that differs from the hashes in the metadata that came with it. */
  void verify(JsonNode metadata) {
    verify("CRC32C", metadata.path("crc32c").asText(""), crc32c);
    verify("MD5 hash", metadata.path("md5Hash").asText(""), md5);
  }

  private static void verify(String kind, String given, String actual) {
    if (!given.isEmpty() && !given.equals(actual)) {
      throw Refusal.invalid(
          "Provided %s \"%s\" doesn't match calculated %s \"%s\"."
              .formatted(kind, given, kind, actual));
    }
  }
}
