package dev.xsdtable.runtime.google.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.storage.BlobId;
import com.google.cloud.storage.StorageOptions;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmallObjectsTest {
  private static final BlobId ID = BlobId.of("inbox", "in/a b+ü?#%.xml", 7L);

  private final AtomicInteger signIns = new AtomicInteger();
  private final List<String> targets = new CopyOnWriteArrayList<>();
  private final List<Headers> headers = new CopyOnWriteArrayList<>();
  private volatile int status = 200;
  private HttpServer server;
  private SmallObjects objects;

  /** Like a service account's key, these are of no use until they have been given a scope. */
  @SuppressWarnings("serial")
  private final class Unscoped extends GoogleCredentials {
    @Override
    public boolean createScopedRequired() {
      return true;
    }

    @Override
    public GoogleCredentials createScoped(Collection<String> scopes) {
      AccessToken token = new AccessToken("token" + signIns.incrementAndGet(), null);
      return GoogleCredentials.create(token);
    }
  }

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          targets.add(exchange.getRequestURI().toString());
          headers.add(exchange.getRequestHeaders());
          exchange.getResponseHeaders().add("Location", "/elsewhere");
          exchange.sendResponseHeaders(status, 4);
          exchange.getResponseBody().write("<a/>".getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    objects =
        new SmallObjects(
            StorageOptions.http()
                .setProjectId("p")
                .setHost("http://127.0.0.1:" + server.getAddress().getPort())
                .setQuotaProjectId("payer")
                .setCredentials(new Unscoped())
                .build());
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void itAsksForTheStoredBytesOfOneGenerationWithOneToken() {
    assertThat(objects.fetch(ID, 4)).hasValue("<a/>".getBytes(UTF_8));
    assertThat(objects.fetch(ID, 4)).isPresent();

    assertThat(targets)
        .hasSize(2)
        .containsOnly(
            "/download/storage/v1/b/inbox/o/in%2Fa%20b%2B%C3%BC%3F%23%25.xml?alt=media&generation=7");
    assertThat(headers.get(1).get("Authorization")).containsExactly("Bearer token1");
    assertThat(headers.get(1).get("x-goog-user-project")).containsExactly("payer");
    assertThat(headers.get(1).get("Accept-Encoding")).containsExactly("gzip");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void anotherSizeThanTheListedOneIsLeftToTheClient(int listed) {
    assertThat(objects.fetch(ID, listed)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {206, 302, 403, 404, 503})
  void anyOtherAnswerIsLeftToTheClient(int answer) {
    status = answer;

    assertThat(objects.fetch(ID, 4)).isEmpty();
    assertThat(targets).hasSize(1);
  }
}
