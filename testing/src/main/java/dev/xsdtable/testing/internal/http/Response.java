package dev.xsdtable.testing.internal.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import java.util.Map;

/** An HTTP answer that is ready to be sent. */
public record Response(int status, Map<String, String> headers, ByteString body) {
  public static Response json(JsonNode resource) {
    return json(200, resource);
  }

  private static Response json(int status, JsonNode resource) {
    return new Response(
        status,
        Map.of("Content-Type", "application/json; charset=UTF-8"),
        ByteString.copyFromUtf8(resource.toString()));
  }

  public static Response empty(int status, Map<String, String> headers) {
    return new Response(status, headers, ByteString.EMPTY);
  }

  public static Response noContent() {
    return empty(204, Map.of());
  }

  /** A download is refused with bare text, in which a client finds no reason code. */
  static Response plainError(Refusal refusal) {
    return refusal.status() == 304
        ? error(refusal)
        : new Response(
            refusal.status(),
            Map.of("Content-Type", "text/html; charset=UTF-8"),
            ByteString.copyFromUtf8(String.valueOf(refusal.getMessage())));
  }

  static Response error(Refusal refusal) {
    if (refusal.status() == 304) {
      return empty(304, Map.of());
    }
    ObjectNode answer = Json.object();
    answer
        .putObject("error")
        .put("code", refusal.status())
        .put("message", refusal.getMessage())
        .putArray("errors")
        .add(refusal.toJson().put("domain", "global"));
    return json(refusal.status(), answer);
  }
}
