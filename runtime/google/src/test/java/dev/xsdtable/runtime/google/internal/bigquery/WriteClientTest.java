package dev.xsdtable.runtime.google.internal.bigquery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.google.GoogleOptions;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(LocalCloudExtension.class)
class WriteClientTest {
  @Test
  void itsThreadsAreGoneOnceItIsClosedEvenByAnInterruptedThread(LocalCloud cloud) {
    cloud.createDataset("p:d");
    cloud.createTable("p:d.t", "[{\"name\": \"id\", \"type\": \"INT64\"}]");
    WriteClient client =
        new WriteClient(
            LoadRequest.builder()
                .option(GoogleOptions.BIGQUERY_GRPC_ENDPOINT, cloud.grpcEndpoint())
                .build());
    client.get().getWriteStream("projects/p/datasets/d/tables/t/streams/_default");
    assertThat(threads()).isNotEmpty();

    Thread.currentThread().interrupt();
    client.close();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(threads()).isEmpty();
  }

  private static List<String> threads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.matches("xsdtable-grpc|Gax.*|grpc-default-executor.*"))
        .toList();
  }
}
