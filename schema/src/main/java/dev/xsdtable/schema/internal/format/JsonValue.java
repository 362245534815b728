package dev.xsdtable.schema.internal.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A JSON value that knows where it stands in its file, so that errors can point at it.
 *
 * @param start its first token
 * @param scalar the text of a string, number or boolean
 * @param elements the items of an array
 * @param members the members of an object, but for those that are null
 * @param location where it starts
 */
public record JsonValue(
    JsonToken start,
    String scalar,
    List<JsonValue> elements,
    Map<String, JsonValue> members,
    Location location) {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  /** Reads a whole file, which may have a byte-order mark and trailing commas. */
  public static JsonValue parse(String text, String file) {
    try (JsonParser in =
        FACTORY.createParser(text.startsWith("\uFEFF") ? text.substring(1) : text)) {
      if (in.nextToken() == null) {
        throw new UsageException(file + ": the file is empty");
      }
      JsonValue value = read(in, file);
      if (in.nextToken() != null) {
        throw new UsageException(
            locate(file, in.currentTokenLocation()) + ": more follows the end of the JSON value");
      }
      return value;
    } catch (JsonProcessingException e) {
      String fault =
          e instanceof JsonEOFException
                  || e.getOriginalMessage().startsWith("Unexpected end-of-input")
              ? "the file ends too early"
              : e.getOriginalMessage().replaceFirst(" \\(for \\w+ starting at .*", "");
      Object place = e.getLocation() == null ? file : locate(file, e.getLocation());
      throw new UsageException(place + ": not valid JSON: " + fault, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static JsonValue read(JsonParser in, String file) throws IOException {
    JsonToken start = in.currentToken();
    Location location = locate(file, in.currentTokenLocation());
    if (start == JsonToken.START_ARRAY) {
      List<JsonValue> elements = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        elements.add(read(in, file));
      }
      return new JsonValue(start, "", elements, Map.of(), location);
    }
    if (start == JsonToken.START_OBJECT) {
      Map<String, JsonValue> members = new HashMap<>();
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        if (in.nextToken() != JsonToken.VALUE_NULL) {
          members.put(name, read(in, file));
        }
      }
      return new JsonValue(start, "", List.of(), members, location);
    }
    return new JsonValue(start, in.getText(), List.of(), Map.of(), location);
  }

  private static Location locate(String file, JsonLocation at) {
    return new Location(file, at.getLineNr(), at.getColumnNr());
  }

  boolean isArray() {
    return start == JsonToken.START_ARRAY;
  }

  public Optional<JsonValue> member(String name) {
    return Optional.ofNullable(members.get(name));
  }

  /** Returns the text of a member, or the empty string if there is none. */
  public String text(String name) {
    return member(name).map(JsonValue::text).orElse("");
  }

  public String text() {
    if (!start.isScalarValue()) {
      throw error("expected a string here");
    }
    return scalar;
  }

  /** Returns a member that is a whole number, quoted or not, or 0 if there is none. */
  public long count(String name) {
    JsonValue member = members.get(name);
    if (member == null) {
      return 0;
    }
    try {
      long count = Long.parseLong(member.text());
      if (count >= 0) {
        return count;
      }
    } catch (NumberFormatException e) {
      // Reported below, as a negative number is.
    }
    throw member.error("\"" + name + "\" must be a whole number, not " + member.text());
  }

  /** Returns the items of a member, or none if there is no such member. */
  public List<JsonValue> items(String name) {
    return member(name).map(JsonValue::items).orElse(List.of());
  }

  List<JsonValue> items() {
    if (!isArray()) {
      throw error("expected an array here");
    }
    return elements;
  }

  UsageException error(String message) {
    return new UsageException(location + ": " + message);
  }
}
