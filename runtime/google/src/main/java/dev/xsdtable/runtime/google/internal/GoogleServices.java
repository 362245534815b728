package dev.xsdtable.runtime.google.internal;

import com.google.api.gax.retrying.RetrySettings;
import com.google.auth.Credentials;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.BaseServiceException;
import com.google.cloud.NoCredentials;
import com.google.cloud.storage.HttpStorageOptions;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.StorageOptions;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.google.GoogleOptions;
import dev.xsdtable.schema.internal.FailureException;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What all of Google's HTTP clients share: credentials, retries, and failures in one line. */
public final class GoogleServices {
  /** Rides out a hiccup, yet gives up on a service that is not there within about ten seconds. */
  public static final RetrySettings RETRIES =
      RetrySettings.newBuilder()
          .setInitialRetryDelayDuration(Duration.ofMillis(100))
          .setRetryDelayMultiplier(2.5)
          .setMaxRetryDelayDuration(Duration.ofSeconds(5))
          .setMaxAttempts(7)
          .setTotalTimeoutDuration(Duration.ofMinutes(5))
          .build();

  private GoogleServices() {}

  /**
   * Returns whether an endpoint is given and unencrypted, so that no credentials may be sought or
   * sent.
   */
  public static boolean isPlainText(@Nullable String url) {
    return url != null && url.regionMatches(true, 0, "http://", 0, "http://".length());
  }

  /** Returns the request's credentials, or else the platform's default ones. */
  public static Credentials credentials(LoadRequest request) {
    Credentials given = request.option(GoogleOptions.CREDENTIALS);
    if (given != null) {
      return given;
    }
    try {
      return GoogleCredentials.getApplicationDefault();
    } catch (IOException e) {
      throw new FailureException(
          "No Google credentials were found: run \"gcloud auth application-default login\", or set GOOGLE_APPLICATION_CREDENTIALS to a readable key file",
          e);
    }
  }

  /** Returns a client of Cloud Storage, which is thread-safe. */
  public static Storage storage(LoadRequest request) {
    String url = request.option(GoogleOptions.GCS_ENDPOINT);

    // Objects need no project, but a client without one asks the metadata server for it.
    HttpStorageOptions.Builder options =
        StorageOptions.http()
            .setProjectId("xsdtable")
            .setCredentials(isPlainText(url) ? NoCredentials.getInstance() : credentials(request))
            .setRetrySettings(RETRIES);
    if (url != null) {
      options.setHost(url);
    }
    return options.build().getService();
  }

  /**
   * Puts a failed call in one line.
   *
   * @param subject what the call was about, such as {@code gs://bucket/in/}
   * @param permission what the call needs, such as {@code storage.objects.list}
   */
  public static FailureException failure(
      String subject, String permission, BaseServiceException e) {
    String said = firstLine(e);
    String reason =
        switch (e.getCode()) {
          case 401 -> "the credentials were refused (" + said + "); sign in again";
          case 403 -> "permission denied (" + said + "); the loader needs " + permission;
          case 404 -> "not found (" + said + "); check the name";
          case BaseServiceException.UNKNOWN_CODE ->
              "the service cannot be reached (" + said + "); check the network and the endpoint";
          default -> "the service answered " + e.getCode() + " (" + said + ")";
        };
    return new FailureException(subject + ": " + reason, e);
  }

  private static String firstLine(Throwable e) {
    return String.valueOf(e.getMessage()).lines().findFirst().orElse(e.getClass().getSimpleName());
  }
}
