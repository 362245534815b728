package dev.xsdtable.runtime.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ParallelRangesTest {
  private static final int RANGE = 10;

  private final byte[] content = new byte[125];
  private final List<String> asked = new CopyOnWriteArrayList<>();

  ParallelRangesTest() {
    new Random(1).nextBytes(content);
  }

  /** Hangs unless the three ranges after the first are open at once. */
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void rangesAreDownloadedAtOnceAndReadInOrder() throws IOException {
    Phaser together = new Phaser(3);
    Semaphore buffers = new Semaphore(3);
    ParallelRanges.Source source =
        (from, to) -> {
          if (from > 0 && from <= 3 * RANGE) {
            together.arriveAndAwaitAdvance();
          }
          return range(from, to);
        };

    try (InputStream in = new ParallelRanges(source, content.length, RANGE, buffers)) {
      assertThat(in.readAllBytes()).isEqualTo(content);
    }

    assertThat(asked).hasSize(13).doesNotHaveDuplicates().contains("120-125");
    assertThat(buffers.availablePermits()).isEqualTo(3);
  }

  @Test
  void aLookAtTheStartFetchesNothingElse() throws IOException {
    try (InputStream in =
        new ParallelRanges(this::range, content.length, RANGE, new Semaphore(8))) {
      assertThat(in.readNBytes(RANGE)).hasSize(RANGE);
    }

    assertThat(asked).containsExactly("0-10");
  }

  @Test
  void withTooFewBuffersTheRestIsOneDownload() throws IOException {
    try (InputStream in =
        new ParallelRanges(this::range, content.length, RANGE, new Semaphore(2))) {
      assertThat(in.readAllBytes()).isEqualTo(content);
    }

    assertThat(asked).containsExactly("0-10", "10-125");
  }

  @Test
  void aRangeThatFailsIsNeverPassedOver() throws IOException {
    Semaphore buffers = new Semaphore(20);
    InputStream broken = InputStream.nullInputStream();
    broken.close();
    ParallelRanges.Source source = (from, to) -> from == 50 ? broken : range(from, to);

    try (InputStream in = new ParallelRanges(source, content.length, RANGE, buffers)) {
      assertThat(in.readNBytes(50)).hasSize(50);
      assertThatThrownBy(in::read).isInstanceOf(IOException.class);
      assertThatThrownBy(in::read).isInstanceOf(IOException.class);
    }

    assertThat(buffers.availablePermits()).isEqualTo(20);
  }

  private InputStream range(long from, long to) {
    asked.add(from + "-" + to);
    return new ByteArrayInputStream(content, (int) from, (int) (to - from));
  }
}
