package dev.xsdtable.runtime.s3;

import dev.xsdtable.runtime.ConnectorOption;
import dev.xsdtable.runtime.internal.Endpoints;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;

/**
 * How a load reaches Amazon S3.
 *
 * <pre>{@code
 * LoadRequest.builder()
 *     .from("s3://inbox/orders/")
 *     .option(S3Options.CREDENTIALS, ProfileCredentialsProvider.create("etl"))
 * }</pre>
 */
public final class S3Options {
  /** The credentials, in place of the SDK's default chain. They stay the caller's to close. */
  public static final ConnectorOption<AwsCredentialsProvider> CREDENTIALS =
      new ConnectorOption<>("s3Credentials", AwsCredentialsProvider.class);

  /** The URL of a service like S3. */
  public static final ConnectorOption<String> ENDPOINT = Endpoints.S3;

  private S3Options() {}
}
