package dev.xsdtable.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.bigquery.storage.v1.BigQueryWriteGrpc;
import com.google.cloud.bigquery.storage.v1.CreateWriteStreamRequest;
import com.google.cloud.bigquery.storage.v1.WriteStream;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunnableJarIT {
  @Test
  void servesBothPortsThatItPrints() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-jar",
                "target/xsdtable-testing.jar",
                "--http-port",
                "0",
                "--grpc-port",
                "0",
                "--bucket",
                "inbox",
                "--dataset",
                "acme:sales")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      List<String> flags = List.of(process.inputReader(UTF_8).readLine().split(" ", -1));
      String http = flags.get(flags.indexOf("--gcs-endpoint") + 1);
      post(http + "/upload/storage/v1/b/inbox/o?uploadType=media&name=orders.xml", "<Orders/>");
      post(
          http + "/bigquery/v2/projects/acme/datasets/sales/tables",
          """
          {"tableReference": {"tableId": "orders"}, "schema": {"fields": [{"name": "id", "type": "INT64"}]}}
          """);
      WriteStream stream = createStream(flags.get(flags.indexOf("--bigquery-grpc-endpoint") + 1));
      assertThat(stream.getTableSchema().getFields(0).getName()).isEqualTo("id");
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private static void post(String url, String body) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url))
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> response =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
  }

  private static WriteStream createStream(String endpoint) {
    ManagedChannel channel = ManagedChannelBuilder.forTarget(endpoint).usePlaintext().build();
    try {
      return BigQueryWriteGrpc.newBlockingStub(channel)
          .createWriteStream(
              CreateWriteStreamRequest.newBuilder()
                  .setParent("projects/acme/datasets/sales/tables/orders")
                  .setWriteStream(WriteStream.newBuilder().setType(WriteStream.Type.PENDING))
                  .build());
    } finally {
      channel.shutdownNow();
    }
  }
}
