package dev.xsdtable.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcTransportChannel;
import com.google.api.gax.retrying.RetrySettings;
import com.google.api.gax.rpc.FixedTransportChannelProvider;
import com.google.cloud.NoCredentials;
import com.google.cloud.bigquery.BigQuery;
import com.google.cloud.bigquery.BigQueryOptions;
import com.google.cloud.bigquery.storage.v1.BigQueryWriteClient;
import com.google.cloud.bigquery.storage.v1.BigQueryWriteSettings;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.StorageOptions;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** An empty bucket and dataset for each test, and Google's own clients pointed at them. */
@ExtendWith(LocalCloudExtension.class)
abstract class CloudTestBase {
  static final String TABLE = "p:d.t";
  static final String TABLE_PATH = "projects/p/datasets/d/tables/t";

  /** Held, because a logger that nobody refers to forgets its level. */
  private static final Logger CLIENT_LOG = Logger.getLogger("com.google.cloud");

  static {
    CLIENT_LOG.setLevel(Level.WARNING);
  }

  LocalCloud cloud;
  private ManagedChannel channel;
  private BigQueryWriteClient writeClient;

  @BeforeEach
  void createBucketAndDataset(LocalCloud started) {
    cloud = started;
    cloud.createBucket("bucket");
    cloud.createDataset("p:d");
  }

  @AfterEach
  void closeClients() {
    if (channel != null) {
      writeClient.close();
      channel.shutdownNow();
    }
  }

  /** Returns a client that tries each call this many times, with hardly a pause. */
  Storage storage(int attempts) {
    return StorageOptions.http()
        .setHost(cloud.httpEndpoint())
        .setCredentials(NoCredentials.getInstance())
        .setProjectId("p")
        .setRetrySettings(retries(attempts))
        .build()
        .getService();
  }

  BigQuery bigQuery() {
    return BigQueryOptions.newBuilder()
        .setHost(cloud.httpEndpoint())
        .setCredentials(NoCredentials.getInstance())
        .setProjectId("p")
        .setRetrySettings(retries(1))
        .build()
        .getService();
  }

  /** Returns a client that retries no unary call. */
  BigQueryWriteClient writeClient() {
    if (writeClient == null) {
      channel = ManagedChannelBuilder.forTarget(cloud.grpcEndpoint()).usePlaintext().build();
      BigQueryWriteSettings.Builder settings =
          BigQueryWriteSettings.newBuilder()
              .setCredentialsProvider(NoCredentialsProvider.create())
              .setTransportChannelProvider(
                  FixedTransportChannelProvider.create(GrpcTransportChannel.create(channel)));
      settings
          .getStubSettingsBuilder()
          .unaryMethodSettingsBuilders()
          .forEach(method -> method.setRetryableCodes());
      try {
        writeClient = BigQueryWriteClient.create(settings.build());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return writeClient;
  }

  /** Returns JSON from text that is written with single quotes. */
  static String json(String text) {
    return text.replace('\'', '"');
  }

  static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  List<Object> column(String name) {
    return cloud.table(TABLE).rows().stream().map(row -> row.get(name)).toList();
  }

  private static RetrySettings retries(int attempts) {
    return RetrySettings.newBuilder()
        .setMaxAttempts(attempts)
        .setInitialRetryDelayDuration(Duration.ofMillis(1))
        .setMaxRetryDelayDuration(Duration.ofMillis(1))
        .setTotalTimeoutDuration(Duration.ofMinutes(1))
        .build();
  }
}
