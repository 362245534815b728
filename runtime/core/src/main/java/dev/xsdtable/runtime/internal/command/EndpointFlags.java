package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.ConnectorOption;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.Endpoints;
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

  /** Returns a request that has these addresses. */
  public LoadRequest.Builder request() {
    if (bigQueryGrpc != null && !bigQueryGrpc.matches("[^/\\s]+:[0-9]{1,5}")) {
      throw new UsageException("--bigquery-grpc-endpoint " + bigQueryGrpc + ": give HOST:PORT");
    }
    LoadRequest.Builder request = LoadRequest.builder();
    if (bigQueryGrpc != null) {
      request.option(Endpoints.BIGQUERY_GRPC, bigQueryGrpc);
    }
    setUrl(request, Endpoints.BIGQUERY, "--bigquery-endpoint", bigQuery);
    setUrl(request, Endpoints.GCS, "--gcs-endpoint", gcs);
    setUrl(request, Endpoints.S3, "--s3-endpoint", s3);
    return request;
  }

  private static void setUrl(
      LoadRequest.Builder request,
      ConnectorOption<String> option,
      String flag,
      @Nullable String url) {
    if (url == null) {
      return;
    }
    if (!url.matches("https?://[^/\\s]+(/\\S*)?")) {
      throw new UsageException(
          flag + " " + url + ": give a URL that starts with http:// or https://");
    }
    request.option(option, url);
  }
}
