package dev.xsdtable.runtime.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.google.GoogleOptions;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(LocalCloudExtension.class)
class FolderTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"false, 1", "false, 3", "true, 1", "true, 34"})
  void publishingJoinsThePartsInOrderAndMayBeRepeated(boolean inCloud, int count, LocalCloud cloud)
      throws IOException {
    cloud.createBucket("shop");
    Stores stores =
        new Stores(
            LoadRequest.builder().option(GoogleOptions.GCS_ENDPOINT, cloud.httpEndpoint()).build());
    Folder folder = stores.folder(inCloud ? "gs://shop/out" : dir.toString());
    List<String> parts = IntStream.range(0, count).mapToObj(part -> "part" + part).toList();
    assertThat(folder.publish(parts, "whole")).as("before there are parts").isFalse();
    parts.forEach(part -> folder.create(part, part.getBytes(UTF_8)));
    cloud.faults().on(Call.WRITE_OBJECT).matching("whole").inject(Fault.LOST_REPLY);

    assertThat(folder.publish(parts, "whole")).isTrue();
    assertThat(folder.publish(parts, "whole")).isTrue();

    assertThat(folder.list()).containsExactly("whole");
    try (InputStream in = folder.open("whole")) {
      assertThat(in).hasContent(String.join("", parts));
    }
  }
}
