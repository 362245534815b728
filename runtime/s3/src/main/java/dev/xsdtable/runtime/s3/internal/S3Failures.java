package dev.xsdtable.runtime.s3.internal;

import dev.xsdtable.schema.internal.FailureException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Says in one line what to do about a failed request, and what the service said of it. */
final class S3Failures {
  private static final String NO_CREDENTIALS = "Unable to load credentials";

  private S3Failures() {}

  /** Returns the status of S3's answer, or 0 if the failure is not S3's: STS answers 403 too. */
  static int status(SdkException e) {
    return e instanceof S3Exception answer ? answer.statusCode() : 0;
  }

  /** Explains a request for this URI, which needs this permission. */
  static FailureException explain(String uri, String permission, SdkException e) {
    String text =
        e instanceof S3Exception answer ? ofAnswer(answer, permission) : ofClient(e.getMessage());
    return new FailureException(uri + ": " + text.replaceAll("\\s+", " "), e);
  }

  private static String ofAnswer(S3Exception answer, String permission) {
    AwsErrorDetails details = answer.awsErrorDetails();
    if (details == null || details.errorCode() == null) {
      return "S3 answered " + answer.statusCode() + " and gave no reason";
    }
    String said =
        details.errorCode() + ": " + Objects.requireNonNullElse(details.errorMessage(), "no text");
    String advice =
        switch (details.errorCode()) {
          case "AccessDenied" -> "permission denied; the loader needs " + permission;
          case "InvalidAccessKeyId", "SignatureDoesNotMatch", "InvalidToken" ->
              "the AWS credentials are wrong; check the key, its secret and its session token";
          case "ExpiredToken", "TokenRefreshRequired" ->
              "the AWS credentials have expired; renew them";
          case "RequestTimeTooSkewed" -> "this machine's clock is wrong; set it";
          case "InvalidObjectState" -> "the object is archived; restore it first";
          case "NoSuchBucket" -> "no such bucket; check the name";
          default -> "S3 answered " + answer.statusCode();
        };
    return advice + " (" + said + ")";
  }

  /** The SDK's chain first describes its providers at length, and then says why each failed. */
  private static String ofClient(@Nullable String message) {
    String said = String.valueOf(message);
    if (!said.startsWith(NO_CREDENTIALS)) {
      return said;
    }
    String reasons =
        said.replaceFirst("(?s)^.*?\\) : \\[(.*)]$", "$1")
            .replaceAll("(\\w+Provider)\\(.*?\\): ", "$1: ");
    return "no AWS credentials were found; set AWS_PROFILE, or AWS_ACCESS_KEY_ID and"
        + " AWS_SECRET_ACCESS_KEY ("
        + reasons
        + ")";
  }
}
