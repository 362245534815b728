package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.api.client.googleapis.json.GoogleJsonError;
import com.google.api.client.googleapis.json.GoogleJsonResponseException;
import com.google.api.client.http.HttpRequestInitializer;
import com.google.api.client.http.HttpResponseException;
import com.google.api.client.http.javanet.NetHttpTransport;
import com.google.api.client.json.gson.GsonFactory;
import com.google.api.services.bigquery.Bigquery;
import com.google.api.services.bigquery.BigqueryRequest;
import com.google.auth.Credentials;
import com.google.auth.Retryable;
import com.google.auth.http.HttpCredentialsAdapter;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.bigquery.BigQueryError;
import com.google.cloud.bigquery.BigQueryException;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.google.GoogleOptions;
import dev.xsdtable.runtime.google.internal.GoogleServices;
import dev.xsdtable.runtime.google.internal.bigquery.Backoff.Cause;
import dev.xsdtable.schema.internal.FailureException;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * BigQuery's REST API, with retries and one-line failures. It uses the generated client, whose
 * resources keep every property, so that a schema can be sent back with nothing lost.
 */
final class RestApi {

  static final int NOT_FOUND = 404;
  static final int CONFLICT = 409;
  static final int PRECONDITION_FAILED = 412;

  private static final String SCOPE = "https://www.googleapis.com/auth/bigquery";
  private static final int TIMEOUT_MILLIS = 60_000;

  /** Makes a request that may be sent any number of times. */
  @FunctionalInterface
  interface Request<T> {
    BigqueryRequest<T> on(Bigquery api) throws IOException;
  }

  /** A call has failed, and trying again will not help. */
  static final class CallFailedException extends FailureException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final boolean firstTry;
    private final String said;

    private CallFailedException(String message, IOException cause, int status, boolean firstTry) {
      super(message, cause);
      this.status = status;
      this.firstTry = firstTry;
      this.said = textOf(cause);
    }

    /** Returns the service's own words. */
    String said() {
      return said;
    }

    int status() {
      return status;
    }

    /** Returns whether the call is known to have changed nothing. */
    boolean turnedAway() {
      return firstTry && status / 100 == 4;
    }
  }

  private final Bigquery api;
  private final Sleeper sleeper;
  private volatile boolean answered;

  RestApi(LoadRequest load, Sleeper sleeper) {
    String url = load.option(GoogleOptions.BIGQUERY_ENDPOINT);
    HttpRequestInitializer signer =
        GoogleServices.isPlainText(url)
            ? request -> {}
            : new HttpCredentialsAdapter(credentials(load));
    Bigquery.Builder builder =
        new Bigquery.Builder(
                new NetHttpTransport(),
                GsonFactory.getDefaultInstance(),
                request -> signer.initialize(request.setReadTimeout(TIMEOUT_MILLIS)))
            .setApplicationName("xsdtable");
    this.api = (url == null ? builder : builder.setRootUrl(url)).build();
    this.sleeper = sleeper;
  }

  /** Returns the request's credentials, fit for both of BigQuery's APIs. */
  static Credentials credentials(LoadRequest load) {
    Credentials found = GoogleServices.credentials(load);
    return found instanceof GoogleCredentials google && google.createScopedRequired()
        ? google.createScoped(SCOPE)
        : found;
  }

  /**
   * Makes a call, and repeats it after a passing fault.
   *
   * @param subject what the call is about, for its failure
   * @param permission what it needs, likewise
   */
  <T> T call(Object subject, String permission, Request<T> request) {
    Backoff backoff = new Backoff(sleeper);
    while (true) {
      try {
        T answer = request.on(api).execute();
        answered = true;
        return answer;
      } catch (IOException e) {
        int status = e instanceof HttpResponseException response ? response.getStatusCode() : 0;
        answered |= status / 100 == 4;
        boolean firstTry = !backoff.hasPaused();
        Cause cause = passingCause(e, status);
        if (cause == null || !backoff.pause(cause)) {
          throw new CallFailedException(explain(subject, permission, e), e, status, firstTry);
        }
      }
    }
  }

  private @Nullable Cause passingCause(IOException e, int status) {
    if (status == 429 || reason(e).equals("rateLimitExceeded")) {
      return Cause.QUOTA;
    }
    if (isSignInFailure(e) || (status != 0 && status != 408 && status < 500)) {
      return null;
    }
    return answered ? Cause.OUTAGE : Cause.NO_CONTACT;
  }

  private static boolean isSignInFailure(IOException e) {
    return e instanceof Retryable signIn && !signIn.isRetryable();
  }

  private static String reason(IOException e) {
    GoogleJsonError error =
        e instanceof GoogleJsonResponseException json ? json.getDetails() : null;
    return error == null || error.getErrors() == null || error.getErrors().isEmpty()
        ? ""
        : String.valueOf(error.getErrors().get(0).getReason());
  }

  /** An answer that is not the API's JSON, such as a proxy's, has its text after the request. */
  private static String textOf(IOException e) {
    GoogleJsonError error =
        e instanceof GoogleJsonResponseException json ? json.getDetails() : null;
    return GoogleServices.oneLine(
        error != null && error.getMessage() != null
            ? error.getMessage()
            : Objects.requireNonNullElse(e.getMessage(), e.toString()));
  }

  private static String explain(Object subject, String permission, IOException e) {
    int status = e instanceof HttpResponseException response ? response.getStatusCode() : 0;
    BigQueryException fault =
        new BigQueryException(
            isSignInFailure(e) ? 401 : status, textOf(e), new BigQueryError(reason(e), null, null));
    return String.valueOf(
        GoogleServices.failure(subject.toString(), permission, fault).getMessage());
  }
}
