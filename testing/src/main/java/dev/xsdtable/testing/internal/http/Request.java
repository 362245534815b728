package dev.xsdtable.testing.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import com.sun.net.httpserver.HttpExchange;
import dev.xsdtable.testing.internal.Gzip;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** An HTTP request that has arrived in full, with the tricks of Google's clients undone. */
public final class Request {
  private final HttpExchange exchange;
  private final Map<String, String> query = new HashMap<>();
  private final ByteString body;

  Request(HttpExchange exchange) throws IOException {
    this.exchange = exchange;
    ByteString sent = UnsafeByteOperations.unsafeWrap(exchange.getRequestBody().readAllBytes());
    body = header("Content-Encoding").equals("gzip") && !sent.isEmpty() ? Gzip.inflate(sent) : sent;
    String rawQuery = exchange.getRequestURI().getRawQuery();
    if (rawQuery != null) {
      for (String pair : rawQuery.split("&", -1)) {
        String[] parts = pair.split("=", 2);
        query.put(parts[0], parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
      }
    }
  }

  String method() {
    String override = header("X-HTTP-Method-Override");
    return override.isEmpty() ? exchange.getRequestMethod() : override;
  }

  String rawPath() {
    return exchange.getRequestURI().getRawPath();
  }

  /** Returns a header, or "" if it is absent. */
  public String header(String name) {
    return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
  }

  /** Returns a query parameter, or "" if it is absent. */
  public String parameter(String name) {
    return query.getOrDefault(name, "");
  }

  /** Returns a query parameter that must be a count if it is present. */
  public Optional<Long> number(String name) {
    String text = parameter(name);
    if (!text.matches("\\d{0,18}")) {
      throw Refusal.invalid("Invalid value for " + name + ": " + text);
    }
    return text.isEmpty() ? Optional.empty() : Optional.of(Long.parseLong(text));
  }

  /** Returns how many entries a page may have: what the client asks for, within a limit. */
  public int pageSize(int limit) {
    long asked = number("maxResults").filter(count -> count > 0).orElse(Long.MAX_VALUE);
    return (int) Math.min(limit, asked);
  }

  public ByteString body() {
    return body;
  }

  public ObjectNode json() {
    return Json.parseObject(body.toByteArray());
  }
}
