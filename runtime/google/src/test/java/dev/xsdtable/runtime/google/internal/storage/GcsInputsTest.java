package dev.xsdtable.runtime.google.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.StorageOptions;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.google.GoogleOptions;
import dev.xsdtable.runtime.internal.files.FileChoice;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.files.Upload;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(LocalCloudExtension.class)
class GcsInputsTest {
  private LocalCloud cloud;
  private Inputs inputs;

  @BeforeEach
  void connect(LocalCloud cloud) {
    this.cloud = cloud;
    cloud.createBucket("b");
    inputs =
        new Inputs(
            new Stores(
                LoadRequest.builder()
                    .option(GoogleOptions.GCS_ENDPOINT, cloud.httpEndpoint())
                    .build()),
            InputStream.nullInputStream(),
            warning -> {});
  }

  @Test
  void listsAcrossPagesAndSkipsFolderPlaceholders() {
    cloud.limits().listPageSize(2);
    Stream.of("in/", "in/a.xml", "in/b.XML", "in/c.txt", "in/sub/", "in/sub/d.xml", "inside.xml")
        .forEach(name -> cloud.putObject("gs://b/" + name, ""));

    assertThat(names("gs://b/in"))
        .containsExactly(
            "gs://b/in/a.xml", "gs://b/in/b.XML", "gs://b/in/c.txt", "gs://b/in/sub/d.xml");
    assertThat(names("gs://b/in/*.xml")).containsExactly("gs://b/in/a.xml", "gs://b/in/b.XML");
    assertThat(names("gs://b/**/d.xml")).containsExactly("gs://b/in/sub/d.xml");
  }

  @Test
  void gzipIsReadToItsEndHoweverItIsStored() throws IOException {
    String text = "<r>1</r>".repeat(1000);
    ByteArrayOutputStream gzip = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(gzip)) {
      out.write(text.getBytes(UTF_8));
    }
    cloud.putGzipEncodedObject("gs://b/a.xml", gzip.toByteArray());
    cloud.putGzipEncodedObject("gs://b/b.xml.gz", gzip.toByteArray());
    cloud.putObject("gs://b/c.xml.gz", gzip.toByteArray());

    assertThat(inputs.list(List.of("gs://b")).stream().map(GcsInputsTest::read))
        .containsExactly(text, text, text);
  }

  @Test
  void aCutDownloadIsResumed() {
    String text =
        IntStream.range(0, 50_000).mapToObj(String::valueOf).collect(Collectors.joining(" "));
    cloud.putObject("gs://b/a.xml", text);
    cloud.faults().on(Call.READ_OBJECT).times(2).inject(Fault.CUT_DOWNLOAD);

    assertThat(read(inputs.list(List.of("gs://b/a.xml")).get(0))).isEqualTo(text);
    assertThat(cloud.counters().calls(Call.READ_OBJECT)).isEqualTo(3);
  }

  @Test
  void aLargeObjectIsReadInRangesEachOfWhichGoesOnIfItIsCut() {
    String text =
        IntStream.range(0, 5_000_000).mapToObj(String::valueOf).collect(Collectors.joining(" "));
    cloud.putObject("gs://b/a.xml", text);
    cloud.faults().on(Call.READ_OBJECT).times(3).inject(Fault.CUT_DOWNLOAD);

    String found = read(inputs.list(List.of("gs://b/a.xml")).get(0));

    assertThat(Arrays.mismatch(found.getBytes(UTF_8), text.getBytes(UTF_8))).isEqualTo(-1);
    assertThat(cloud.counters().calls(Call.READ_OBJECT)).isEqualTo(5 + 3);
  }

  @Test
  void anObjectThatIsReplacedAfterTheListingFails() {
    cloud.putObject("gs://b/a.xml", "<old/>");
    InputFile file = inputs.list(List.of("gs://b/a.xml")).get(0);
    cloud.putObject("gs://b/a.xml", "<new/>");

    assertThatThrownBy(() -> read(file))
        .isInstanceOf(FileFailedException.class)
        .hasMessageContaining("replaced or deleted after it was listed");
  }

  @Test
  void aMissingBucketOrPermissionIsOneLine() {
    assertThatThrownBy(() -> names("gs://nowhere/a.xml"))
        .hasMessage(
            "gs://nowhere: no such bucket (The specified bucket does not exist: nowhere); check the name");
    cloud.faults().on(Call.LIST_OBJECTS).always().inject(Fault.PERMISSION_DENIED);
    assertThatThrownBy(() -> names("gs://b/*.xml"))
        .hasMessageContaining("permission denied")
        .hasMessageEndingWith("needs storage.objects.list")
        .hasMessageNotContaining("\n");
  }

  @Test
  void aRequesterPaysBucketIsRefusedWithTheWayToNameAPayer() {
    cloud.createRequesterPaysBucket("paid");

    assertThatThrownBy(() -> names("gs://paid/*.xml"))
        .hasMessageContainingAll("no user project provided", "GOOGLE_CLOUD_QUOTA_PROJECT");
  }

  @Test
  void theQuotaProjectOfTheCredentialsPaysForEveryKindOfCall() throws IOException {
    cloud.createRequesterPaysBucket("paid");
    Storage client =
        StorageOptions.http()
            .setHost(cloud.httpEndpoint())
            .setProjectId("p")
            .setCredentials(
                GoogleCredentials.create(new AccessToken("dummy", null))
                    .createWithQuotaProject("payer"))
            .build()
            .getService();
    Folder folder =
        new GcsStore(() -> client, () -> new SmallObjects(client.getOptions()), "paid")
            .folder("out")
            .orElseThrow();
    byte[] large = new byte[5 << 20];

    folder.create("a", new byte[1]);
    try (Upload upload = folder.upload("b")) {
      upload.write(large, 0, large.length);
      upload.finish();
    }
    folder.publish(List.of("a", "b"), "c");

    assertThat(folder.list()).containsExactly("c");
    try (InputStream in = folder.open("c")) {
      assertThat(in.readAllBytes()).hasSize(large.length + 1);
    }
  }

  private List<String> names(String argument) {
    return inputs.list(List.of(argument)).stream().map(InputFile::name).toList();
  }

  private static String read(InputFile file) {
    StringBuilder text = new StringBuilder();
    Unpacker.forEachDocument(
        file,
        FileChoice.XML,
        new Notes(),
        (name, in) -> text.append(new String(in.readAllBytes(), UTF_8)));
    return text.toString();
  }
}
