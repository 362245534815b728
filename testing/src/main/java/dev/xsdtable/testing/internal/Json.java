package dev.xsdtable.testing.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reading and writing the JSON of resources. */
public final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static JsonNode parse(byte[] json) {
    try {
      return MAPPER.readTree(json);
    } catch (IOException e) {
      throw Refusal.invalid("Invalid JSON payload received: " + e.getMessage());
    }
  }

  /** Parses a request's resource, for which no bytes at all mean an empty one. */
  public static ObjectNode parseObject(byte[] json) {
    if (json.length == 0) {
      return object();
    }
    if (parse(json) instanceof ObjectNode object) {
      return object;
    }
    throw Refusal.invalid("Invalid JSON payload received: expected an object");
  }

  /** Returns the texts in an array, or none if it is missing. */
  public static List<String> strings(JsonNode array) {
    List<String> strings = new ArrayList<>();
    array.forEach(item -> strings.add(item.asText()));
    return List.copyOf(strings);
  }

  /** Applies a PATCH: objects are merged, a null removes its key, and all else replaces. */
  public static void merge(ObjectNode target, JsonNode patch) {
    for (Map.Entry<String, JsonNode> change : patch.properties()) {
      JsonNode value = change.getValue();
      if (value.isNull()) {
        target.remove(change.getKey());
      } else if (value.isObject() && target.get(change.getKey()) instanceof ObjectNode nested) {
        merge(nested, value);
      } else {
        target.set(change.getKey(), value);
      }
    }
  }
}
