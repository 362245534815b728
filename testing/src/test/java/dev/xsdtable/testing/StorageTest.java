package dev.xsdtable.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.gax.paging.Page;
import com.google.cloud.ReadChannel;
import com.google.cloud.WriteChannel;
import com.google.cloud.storage.Blob;
import com.google.cloud.storage.BlobId;
import com.google.cloud.storage.BlobInfo;
import com.google.cloud.storage.BucketInfo;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.Storage.BlobListOption;
import com.google.cloud.storage.Storage.BlobSourceOption;
import com.google.cloud.storage.Storage.BlobTargetOption;
import com.google.cloud.storage.Storage.BlobWriteOption;
import com.google.cloud.storage.StorageException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest extends CloudTestBase {
  private static final String OBJECT = "gs://bucket/o";
  private static final BlobId ID = BlobId.of("bucket", "o");
  private static final BlobInfo INFO = BlobInfo.newBuilder(ID).build();
  private static final int PART = 256 * 1024;

  private Storage storage;

  @BeforeEach
  void connect() {
    storage = storage(1);
  }

  private static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  private static byte[] read(ReadChannel channel) throws IOException {
    try (InputStream in = Channels.newInputStream(channel)) {
      return in.readAllBytes();
    }
  }

  private static void upload(WriteChannel channel, byte[] content) throws IOException {
    channel.setChunkSize(PART);
    try (OutputStream out = Channels.newOutputStream(channel)) {
      for (int start = 0; start < content.length; start += 100_000) {
        out.write(content, start, Math.min(100_000, content.length - start));
      }
    }
  }

  private static void assertStatus(int status, ThrowingCallable call) {
    assertThatThrownBy(call)
        .satisfies(
            thrown -> {
              Throwable cause = thrown instanceof StorageException ? thrown : thrown.getCause();
              assertThat(((StorageException) cause).getCode()).isEqualTo(status);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "dir/a b+c%2F#?é😀.xml", "dir/"})
  void uploadsReadsAndDeletes(String name) {
    storage.create(BucketInfo.of("other"));
    BlobId id = BlobId.of("other", name);
    byte[] content = "123456789".getBytes(UTF_8);
    storage.create(
        BlobInfo.newBuilder(id).setContentType("text/xml").setMetadata(Map.of("k", "v")).build(),
        content);

    Blob blob = storage.get(id);
    assertThat(blob.getCrc32cToHexString()).isEqualTo("e3069283");
    assertThat(blob.getMd5ToHexString()).isEqualTo("25f9e794323b453885f5181f1b624d0b");
    assertThat(blob.getContentType()).isEqualTo("text/xml");
    assertThat(blob.getMetadata()).isEqualTo(Map.of("k", "v"));
    assertThat(storage.readAllBytes(id))
        .isEqualTo(content)
        .isEqualTo(cloud.object("gs://other/" + name));
    assertThat(storage.delete(id)).isTrue();
    assertThat(storage.get(id)).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, PART, 2 * PART + 1})
  void uploadsInOnePieceOrInParts(int size) throws IOException {
    storage.create(INFO, noise(size));
    assertThat(read(storage.reader(ID))).isEqualTo(noise(size));
    cloud.deleteObject(OBJECT);
    upload(storage.writer(INFO), noise(size));
    assertThat(cloud.object(OBJECT)).isEqualTo(noise(size));
  }

  @Test
  void refusesAWrongChecksum() {
    BlobInfo wrong = INFO.toBuilder().setMd5("JfnnlDI7RTiF9RgfG2JNCw==").build();
    assertStatus(400, () -> upload(storage.writer(wrong, BlobWriteOption.md5Match()), noise(9)));
    assertThat(cloud.objects("gs://bucket")).isEmpty();
  }

  @Test
  void readsRanges() throws IOException {
    cloud.putObject(OBJECT, "0123456789");
    ReadChannel middle = storage.reader(ID).limit(5);
    middle.seek(2);
    assertThat(read(middle)).asString(UTF_8).isEqualTo("234");
    ReadChannel past = storage.reader(ID);
    past.seek(10);
    assertThat(read(past)).isEmpty();
  }

  @Test
  void preconditionsAndPinnedGenerationsHold() {
    Blob first = storage.create(INFO, noise(1), BlobTargetOption.doesNotExist());
    assertStatus(412, () -> storage.create(INFO, noise(2), BlobTargetOption.doesNotExist()));
    storage.create(INFO, noise(3), BlobTargetOption.generationMatch(first.getGeneration()));
    assertStatus(
        412, () -> storage.delete(ID, BlobSourceOption.generationMatch(first.getGeneration())));
    assertStatus(404, () -> storage.readAllBytes(first.getBlobId()));
    assertThat(cloud.object(OBJECT)).isEqualTo(noise(3));
  }

  @Test
  void resumableUploadChecksItsPreconditionAtTheEnd() {
    WriteChannel channel = storage.writer(INFO, BlobWriteOption.doesNotExist());
    cloud.putObject(OBJECT, "rival");
    assertStatus(412, () -> upload(channel, noise(5)));
  }

  @Test
  void listsInPagesAndFolders() {
    List.of("in/a", "in/b/1", "in/b/2", "in/c/1", "in/d", "inner", "out")
        .forEach(name -> cloud.putObject("gs://bucket/" + name, ""));
    cloud.limits().listPageSize(2);
    Page<Blob> page = storage.list("bucket", BlobListOption.prefix("in"));
    assertThat(page.getValues()).hasSize(2);
    assertThat(page.iterateAll())
        .extracting(Blob::getName)
        .containsExactly("in/a", "in/b/1", "in/b/2", "in/c/1", "in/d", "inner");
    assertThat(
            storage
                .list("bucket", BlobListOption.prefix("in/"), BlobListOption.currentDirectory())
                .iterateAll())
        .extracting(Blob::getName)
        .containsExactlyInAnyOrder("in/a", "in/b/", "in/c/", "in/d");
    assertThat(
            storage
                .list("bucket", BlobListOption.startOffset("in/d"), BlobListOption.endOffset("out"))
                .iterateAll())
        .extracting(Blob::getName)
        .containsExactly("in/d", "inner");
    assertStatus(404, () -> storage.list("missing"));
  }

  @Test
  void gzipEncodedObjectIsServedRawOrInflated() throws IOException {
    cloud.putGzipEncodedObject(OBJECT, gzip("hello"));
    assertThat(storage.get(ID).getContentEncoding()).isEqualTo("gzip");
    assertThat(read(storage.reader(ID, BlobSourceOption.shouldReturnRawInputStream(true))))
        .isEqualTo(gzip("hello"));
    assertThat(read(storage.reader(ID, BlobSourceOption.shouldReturnRawInputStream(false))))
        .asString(UTF_8)
        .isEqualTo("hello");
    try (InputStream plain =
        URI.create(cloud.httpEndpoint() + "/storage/v1/b/bucket/o/o?alt=media")
            .toURL()
            .openStream()) {
      assertThat(plain).hasContent("hello");
    }
  }

  @Test
  void composesAndCopies() {
    cloud.putObject("gs://bucket/x/a", "A");
    cloud.putObject("gs://bucket/x/b", "B");
    Blob composed =
        storage.compose(Storage.ComposeRequest.of("bucket", List.of("x/b", "x/a"), "x/both"));
    assertThat(composed.getMd5()).isNull();
    storage.copy(Storage.CopyRequest.of(composed.getBlobId(), ID)).getResult();
    assertThat(cloud.object(OBJECT)).asString(UTF_8).isEqualTo("BA");
  }

  @Test
  void cutDownloadIsResumed() throws IOException {
    cloud.putObject(OBJECT, noise(PART));
    cloud.faults().on(Call.READ_OBJECT).times(2).inject(Fault.CUT_DOWNLOAD);
    assertThat(read(storage(5).reader(ID))).isEqualTo(noise(PART));
    assertThat(cloud.counters().calls(Call.READ_OBJECT)).isEqualTo(3);
  }

  @Test
  void replacedDownloadCannotBeResumed() {
    cloud.putObject(OBJECT, noise(PART));
    cloud.faults().on(Call.READ_OBJECT).inject(Fault.REPLACED_DOWNLOAD);
    assertStatus(404, () -> read(storage(5).reader(ID)));
    assertThat(storage.readAllBytes(ID)).isEqualTo(noise(PART));
  }

  @Test
  void retryAfterALostReplyMeetsItsOwnWrite() {
    cloud.faults().on(Call.WRITE_OBJECT).inject(Fault.LOST_REPLY);
    assertStatus(412, () -> storage(3).create(INFO, noise(5), BlobTargetOption.doesNotExist()));
    assertThat(cloud.object(OBJECT)).isEqualTo(noise(5));
  }

  @Test
  void resumableUploadOutlastsLostReplies() throws IOException {
    cloud.faults().on(Call.UPLOAD_PART).skip(1).inject(Fault.LOST_REPLY);
    cloud.faults().on(Call.WRITE_OBJECT).inject(Fault.LOST_REPLY);
    upload(storage(5).writer(INFO, BlobWriteOption.doesNotExist()), noise(2 * PART + 1));
    assertThat(cloud.faults().injected()).hasSize(2);
    assertThat(cloud.object(OBJECT)).isEqualTo(noise(2 * PART + 1));
  }

  @ParameterizedTest
  @CsvSource({
    "UNAVAILABLE, 503",
    "QUOTA_EXCEEDED, 429",
    "PERMISSION_DENIED, 403",
    "NOT_FOUND, 404"
  })
  void refusesOnlyMatchingCalls(Fault fault, int status) {
    cloud.faults().on(Call.WRITE_OBJECT).matching(OBJECT).always().inject(fault);
    storage.create(BlobInfo.newBuilder("bucket", "free").build(), noise(1));
    assertStatus(status, () -> storage.create(INFO, noise(1)));
    assertThat(cloud.objects("gs://bucket/")).containsExactly("gs://bucket/free");
  }

  @Test
  void randomFaultsFollowTheirSeed() {
    LongFunction<List<Boolean>> outcomes =
        seed -> {
          cloud.faults().random(seed, 0.5, Fault.NOT_FOUND, Fault.CUT_DOWNLOAD);
          return IntStream.range(0, 20).mapToObj(i -> storage.get("bucket") != null).toList();
        };
    assertThat(outcomes.apply(1))
        .contains(true, false)
        .isEqualTo(outcomes.apply(1))
        .isNotEqualTo(outcomes.apply(2));
  }

  @Test
  void objectTakesOneWriteASecondOnRequest() {
    cloud.limits().enforceUpdateRates(true);
    assertStatus(429, () -> IntStream.range(0, 100).forEach(i -> storage.create(INFO, noise(1))));
    cloud.advanceClock(Duration.ofSeconds(1));
    assertThat(storage.create(INFO, noise(2)).getSize()).isEqualTo(2);
  }

  @Test
  void hooksBlockOnlyTheirOwnCall() {
    cloud.putObject(OBJECT, "x");
    cloud.faults().on(Call.READ_OBJECT).before(() -> storage.readAllBytes(ID));
    assertThat(storage.readAllBytes(ID)).hasSize(1);
    assertThat(cloud.counters().peakConcurrentDownloads()).isEqualTo(2);
  }

  /** Only a lower bound is asserted, which no slowness of the machine can break. */
  @Test
  void latencyDelaysARequest() {
    cloud.limits().objectLatency(Duration.ofMillis(200));
    long start = System.nanoTime();
    storage.get("bucket");
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(190));
  }

  @Test
  void failedHookIsThrownOnClosing() {
    cloud.faults().on(Call.GET_BUCKET).after(() -> cloud.deleteObject(OBJECT));
    storage.get("bucket");
    assertThatThrownBy(cloud::close)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("No such object");
  }
}
