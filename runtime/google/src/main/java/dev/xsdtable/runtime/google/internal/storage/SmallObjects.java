package dev.xsdtable.runtime.google.internal.storage;

import com.google.api.client.util.escape.CharEscapers;
import com.google.auth.Credentials;
import com.google.cloud.NoCredentials;
import com.google.cloud.storage.BlobId;
import com.google.cloud.storage.StorageOptions;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a small object with one plain request, since Google's client spends several times as long
 * on a download as a load spends on a small file. This only knows success: after any other outcome
 * the client has the object, and with it all retries and explanations.
 */
final class SmallObjects {
  static final int MAX_BYTES = 256 << 10;

  private static final int TIMEOUT_MILLIS = 20_000;

  private final String root;
  private final Credentials credentials;
  private final @Nullable String payer;

  SmallObjects(StorageOptions options) {
    root = options.getHost().replaceFirst("/*$", "/");
    credentials = options.getScopedCredentials(); // Each call makes a copy, without the token.
    payer = options.getQuotaProjectId();
  }

  /** Returns the stored bytes of a generation, if the first try gives as many as were listed. */
  Optional<byte[]> fetch(BlobId id, int size) {
    try {
      HttpURLConnection connection = request(id);
      if (connection.getResponseCode() == HttpURLConnection.HTTP_OK) {
        try (InputStream in = connection.getInputStream()) {
          return Optional.of(in.readNBytes(size + 1)).filter(bytes -> bytes.length == size);
        }
      }
      connection.disconnect();
      return Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private HttpURLConnection request(BlobId id) throws IOException {
    URI uri =
        URI.create(
            root
                + "download/storage/v1/b/"
                + CharEscapers.escapeUriPath(id.getBucket())
                + "/o/"
                + CharEscapers.escapeUriPath(id.getName())
                + "?alt=media&generation="
                + id.getGeneration());
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setInstanceFollowRedirects(false);
    // Without this, the service would unpack an object that is stored with Content-Encoding gzip.
    connection.setRequestProperty("Accept-Encoding", "gzip");
    if (!(credentials instanceof NoCredentials)) {
      credentials
          .getRequestMetadata(uri)
          .forEach((name, all) -> all.forEach(value -> connection.addRequestProperty(name, value)));
    }
    if (payer != null) {
      connection.setRequestProperty("x-goog-user-project", payer);
    }
    return connection;
  }
}
