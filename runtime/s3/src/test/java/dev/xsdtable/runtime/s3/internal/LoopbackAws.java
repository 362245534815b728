package dev.xsdtable.runtime.s3.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Answers from a script on 127.0.0.1, and is the endpoint of every client that the SDK makes. */
final class LoopbackAws implements BeforeEachCallback, AfterEachCallback {
  private record Answer(int status, String body) {}

  /** Each request's method, URI, Authorization header and body. */
  final List<String> requests = new CopyOnWriteArrayList<>();

  private final Map<String, Answer> answers = new ConcurrentHashMap<>();
  private Properties before;
  private HttpServer server;

  @Override
  public void beforeEach(ExtensionContext test) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
    before = (Properties) System.getProperties().clone();
    System.setProperty("aws.disableEc2Metadata", "true");
    System.setProperty("aws.region", "us-east-1");
    for (String service : List.of("", "Sts", "Sso", "SsoOidc", "Signin")) {
      System.setProperty("aws.endpointUrl" + service, endpoint());
    }
  }

  @Override
  public void afterEach(ExtensionContext test) {
    System.setProperties(before);
    server.stop(0);
  }

  String endpoint() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  void answer(String method, String path, int status, String body) {
    answers.put(method + " " + path, new Answer(status, body));
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String method = exchange.getRequestMethod();
      requests.add(
          String.join(
              " ",
              method,
              exchange.getRequestURI().toString(),
              exchange.getRequestHeaders().getFirst("Authorization"),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      Answer answer =
          answers.getOrDefault(
              method + " " + exchange.getRequestURI().getPath(), new Answer(405, ""));
      byte[] body = answer.body().getBytes(UTF_8);
      exchange.getResponseHeaders().add("ETag", "\"1\"");
      exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
