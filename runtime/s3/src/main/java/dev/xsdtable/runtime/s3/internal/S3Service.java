package dev.xsdtable.runtime.s3.internal;

import dev.xsdtable.runtime.internal.files.FileConnector;
import dev.xsdtable.runtime.internal.files.FileStore;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AnonymousCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.EnvironmentVariableCredentialsProvider;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.DefaultAwsRegionProviderChain;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/**
 * Amazon S3, or a service like it. The AWS SDK is an optional dependency, which {@link S3Connector}
 * looks for first.
 */
final class S3Service implements FileConnector.Service {
  private final S3Client client;

  /** Connects to the service at this URL, or to Amazon's if that is null. */
  @SuppressWarnings("UnnecessaryMethodReference")
  S3Service(@Nullable String url, @Nullable AwsCredentialsProvider credentials) {
    S3ClientBuilder builder =
        S3Client.builder().responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED);
    if (url == null) {
      builder.region(homeRegion()).crossRegionAccessEnabled(true);
    } else {
      builder
          .endpointOverride(URI.create(url))
          .forcePathStyle(true)
          .region(Region.of(System.getenv().getOrDefault("AWS_REGION", "us-east-1")));
      if (URI.create(url).getScheme().equalsIgnoreCase("http")) {
        // The default chain would go on to the metadata server.
        builder.credentialsProvider(
            System.getenv("AWS_ACCESS_KEY_ID") == null
                ? AnonymousCredentialsProvider.create()
                : EnvironmentVariableCredentialsProvider.create());
      }
    }
    if (credentials != null) {
      // Behind a lambda, since the client closes a provider that can be closed.
      builder.credentialsProvider(credentials::resolveCredentials);
    }
    client = builder.build();
  }

  @Override
  public FileStore bucket(String name) {
    return new S3Store(client, name);
  }

  @Override
  public void close() {
    client.close();
  }

  /** Any region will do, since the client follows a bucket to its own. */
  private static Region homeRegion() {
    try {
      return new DefaultAwsRegionProviderChain().getRegion();
    } catch (SdkClientException e) {
      return Region.US_EAST_1;
    }
  }
}
