package dev.xsdtable.runtime.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RemoteFileTest {
  private static final byte[] CONTENT = "123456789".getBytes(UTF_8);

  @Test
  void aDownloadThatKeepsEndingEarlyGoesOnFromWhereItWas() {
    assertThat(file((offset, end) -> new ByteArrayInputStream(CONTENT, (int) offset, 2)).open(0))
        .hasBinaryContent(CONTENT);
  }

  @Test
  void aDownloadThatGetsNoFurtherFails() {
    InputStream in =
        file((offset, end) -> new ByteArrayInputStream(CONTENT, 0, offset == 0 ? 4 : 0)).open(0);
    assertThatThrownBy(in::readAllBytes).hasMessageContaining("breaking off at byte 4 of 9");
  }

  @Test
  void changedBytesFail() {
    InputStream in =
        file((offset, end) -> new ByteArrayInputStream("123456780".getBytes(UTF_8))).open(0);
    assertThatThrownBy(in::readAllBytes).hasMessageContaining("checksum");
  }

  private static RemoteFile file(RemoteFile.Download download) {
    return new RemoteFile("gs://b/a.xml", 9, "1", Instant.EPOCH, "crc32c:e3069283:9", download);
  }
}
