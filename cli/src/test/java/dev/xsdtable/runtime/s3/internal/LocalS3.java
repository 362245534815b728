package dev.xsdtable.runtime.s3.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import org.gaul.s3proxy.AuthenticationType;
import org.gaul.s3proxy.S3Proxy;
import org.jclouds.ContextBuilder;
import org.jclouds.blobstore.BlobStoreContext;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** S3Proxy on 127.0.0.1, with one bucket in memory. */
public final class LocalS3 implements BeforeEachCallback, AfterEachCallback {
  private final String bucket;
  private BlobStoreContext context;
  private S3Proxy server;

  public LocalS3(String bucket) {
    this.bucket = bucket;
  }

  @Override
  public void beforeEach(ExtensionContext test) throws Exception {
    context =
        ContextBuilder.newBuilder("transient")
            .credentials("none", "none")
            .build(BlobStoreContext.class);
    context.getBlobStore().createContainerInLocation(null, bucket);
    server =
        S3Proxy.builder()
            .blobStore(context.getBlobStore())
            .endpoint(URI.create("http://127.0.0.1:0"))
            .awsAuthentication(AuthenticationType.NONE, null, null)
            .ignoreUnknownHeaders(true)
            .build();
    server.start();
  }

  @Override
  public void afterEach(ExtensionContext test) throws Exception {
    server.stop();
    context.close();
  }

  public String endpoint() {
    return "http://127.0.0.1:" + server.getPort();
  }

  public void put(String key, String text) {
    context
        .getBlobStore()
        .putBlob(
            bucket, context.getBlobStore().blobBuilder(key).payload(text.getBytes(UTF_8)).build());
  }
}
