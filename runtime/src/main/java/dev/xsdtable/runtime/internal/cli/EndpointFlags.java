package dev.xsdtable.runtime.internal.cli;

import dev.xsdtable.runtime.internal.cloud.Endpoints;
import dev.xsdtable.schema.internal.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that point the cloud clients elsewhere. */
public final class EndpointFlags {
  @Option(
      names = "--bigquery-endpoint",
      paramLabel = "URL",
      description = "Another address for BigQuery's REST API.")
  private @Nullable String bigQuery;

  @Option(
      names = "--bigquery-grpc-endpoint",
      paramLabel = "HOST:PORT",
      description = "Another address for the Storage Write API.")
  private @Nullable String bigQueryGrpc;

  @Option(
      names = "--gcs-endpoint",
      paramLabel = "URL",
      description = "Another address for Cloud Storage.")
  private @Nullable String gcs;

  @Option(names = "--s3-endpoint", paramLabel = "URL", description = "Another address for S3.")
  private @Nullable String s3;

  /** Returns the addresses, checked for their form. */
  public Endpoints endpoints() {
    if (bigQueryGrpc != null && !bigQueryGrpc.matches("[^/\\s]+:[0-9]{1,5}")) {
      throw new UsageException("--bigquery-grpc-endpoint " + bigQueryGrpc + ": give HOST:PORT");
    }
    return new Endpoints(
        url("--bigquery-endpoint", bigQuery),
        bigQueryGrpc,
        url("--gcs-endpoint", gcs),
        url("--s3-endpoint", s3));
  }

  private static @Nullable String url(String flag, @Nullable String url) {
    if (url != null && !url.matches("https?://[^/\\s]+(/\\S*)?")) {
      throw new UsageException(
          flag + " " + url + ": give a URL that starts with http:// or https://");
    }
    return url;
  }
}
