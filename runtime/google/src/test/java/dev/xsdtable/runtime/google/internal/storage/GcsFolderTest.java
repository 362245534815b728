package dev.xsdtable.runtime.google.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.google.GoogleOptions;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.files.Upload;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(LocalCloudExtension.class)
class GcsFolderTest {
  private static final String TARGET = "gs://b/out/whole";

  private LocalCloud cloud;
  private Folder folder;

  @BeforeEach
  void connect(LocalCloud cloud) {
    this.cloud = cloud;
    cloud.createBucket("b");
    folder =
        new Stores(
                LoadRequest.builder()
                    .option(GoogleOptions.GCS_ENDPOINT, cloud.httpEndpoint())
                    .build())
            .folder("gs://b/out");
  }

  /** Each state that the bucket passes through is what a kill at that moment would leave. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void whereverALoaderDiesAConsumerGetsTheFileOnce(int count) {
    List<String> parts = stage(count);
    List<Map<String, byte[]>> states = new ArrayList<>();
    for (Call call : List.of(Call.WRITE_OBJECT, Call.DELETE_OBJECT)) {
      cloud
          .faults()
          .on(call)
          .always()
          .after(
              () ->
                  states.add(
                      cloud.objects("gs://b/").stream()
                          .collect(Collectors.toMap(Function.identity(), cloud::object))));
    }
    folder.publish(parts, "whole");
    cloud.faults().clear();

    assertThat(states)
        .isNotEmpty()
        .allSatisfy(
            state -> {
              cloud.objects("gs://b/").forEach(cloud::deleteObject);
              state.forEach(cloud::putObject);
              List<String> consumed = new ArrayList<>(consume());
              boolean rerun = folder.publish(parts, "whole");
              consumed.addAll(consume());

              assertThat(consumed).containsExactly(String.join("", parts));
              assertThat(rerun)
                  .as("the rerun asks if the file has gone")
                  .isEqualTo(!state.containsKey(TARGET));
            });
  }

  @Test
  void aDeleteThatFailsInPassingLeavesNothingToPublishAgain() {
    List<String> parts = stage(2);
    cloud.faults().on(Call.DELETE_OBJECT).times(2).inject(Fault.UNAVAILABLE);

    folder.publish(parts, "whole");

    assertThat(consume()).hasSize(1);
    assertThat(folder.publish(parts, "whole")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aLoaderThatMayNotDeleteStillPublishes(int count) {
    List<String> parts = stage(count);
    cloud.faults().on(Call.DELETE_OBJECT).always().inject(Fault.PERMISSION_DENIED);
    cloud.faults().on(Call.WRITE_OBJECT).matching(TARGET).inject(Fault.PERMISSION_DENIED);

    assertThat(folder.publish(parts, "whole")).isTrue();

    assertThat(consume()).containsExactly(String.join("", parts));
  }

  @Test
  void aFileThatIsDeletedWhileItIsOpenedIsNotThere() {
    folder.create("whole", new byte[1]);
    cloud.faults().on(Call.READ_OBJECT).before(() -> cloud.deleteObject(TARGET));

    assertThat(folder.open("whole")).isNull();
  }

  @Test
  void aRefusedPartOfAnUploadIsOneLineInTheServicesWords() {
    cloud.faults().on(Call.UPLOAD_PART).skip(1).inject(Fault.PERMISSION_DENIED);

    try (Upload upload = folder.upload("large")) {
      assertThatThrownBy(() -> upload.write(new byte[5 << 20], 0, 5 << 20))
          .hasMessageContainingAll("Access Denied", "needs storage.objects.create")
          .hasMessageNotContainingAny("\n", "upload_id");
    }
  }

  private List<String> stage(int count) {
    List<String> parts = IntStream.range(0, count).mapToObj(part -> "part" + part).toList();
    parts.forEach(part -> folder.create(part, part.getBytes(UTF_8)));
    return parts;
  }

  /** Takes the published file away, if there is one, and returns its text. */
  private List<String> consume() {
    List<String> found = cloud.objects(TARGET);
    List<String> texts = found.stream().map(uri -> new String(cloud.object(uri), UTF_8)).toList();
    found.forEach(cloud::deleteObject);
    return texts;
  }
}
