package dev.xsdtable.runtime.internal.cloud;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where the services are, if not at their usual addresses. A client with a plain-text endpoint
 * looks for no credentials and no project.
 *
 * @param bigQuery the URL of BigQuery's REST API
 * @param bigQueryGrpc {@code HOST:PORT} of the Storage Write API
 * @param gcs the URL of Cloud Storage
 * @param s3 the URL of S3
 */
public record Endpoints(
    @Nullable String bigQuery,
    @Nullable String bigQueryGrpc,
    @Nullable String gcs,
    @Nullable String s3)
    implements Serializable {
  /** The real services. */
  public static final Endpoints DEFAULT = new Endpoints(null, null, null, null);
}
