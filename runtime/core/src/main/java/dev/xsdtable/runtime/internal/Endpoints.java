package dev.xsdtable.runtime.internal;

import dev.xsdtable.runtime.ConnectorOption;

/**
 * The options that point a connector at another address. They stand here, and not with their
 * connectors, because every loader has a flag for each.
 */
public final class Endpoints {
  public static final ConnectorOption<String> BIGQUERY =
      new ConnectorOption<>("bigQueryEndpoint", String.class);
  public static final ConnectorOption<String> BIGQUERY_GRPC =
      new ConnectorOption<>("bigQueryGrpcEndpoint", String.class);
  public static final ConnectorOption<String> GCS =
      new ConnectorOption<>("gcsEndpoint", String.class);
  public static final ConnectorOption<String> S3 =
      new ConnectorOption<>("s3Endpoint", String.class);

  private Endpoints() {}
}
