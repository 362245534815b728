package dev.xsdtable.testing.internal.rows;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Map;
import java.util.TreeMap;

/** Values of JSON columns, which lose their key order, white space and spelling of numbers. */
final class JsonValues {
  /** Has no limits of its own that a legal row could reach. */
  static final JsonFactory PARSERS =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int MAX_DEPTH = 500;

  private JsonValues() {}

  static String normalize(Column column, String text) {
    try (JsonParser parser = PARSERS.createParser(text)) {
      if (parser.nextToken() == null) {
        throw new BadRow(column, "Invalid JSON: the text is empty");
      }
      String value = read(column, parser);
      if (parser.nextToken() != null) {
        throw new BadRow(column, "Invalid JSON: text follows the value");
      }
      return value;
    } catch (IOException e) {
      throw new BadRow(column, "Invalid JSON: " + describe(e));
    }
  }

  /** Reads the value that starts at the parser's current token. */
  static String read(Column column, JsonParser parser) throws IOException {
    return read(column, parser, 0).toString();
  }

  private static JsonNode read(Column column, JsonParser parser, int depth) throws IOException {
    JsonToken token = parser.currentToken();
    if (token.isStructStart() && depth == MAX_DEPTH) {
      throw new BadRow(column, "Invalid JSON: nested more than " + MAX_DEPTH + " levels deep");
    }
    return switch (token) {
      case START_OBJECT -> {
        Map<String, JsonNode> members = new TreeMap<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
          String name = parser.currentName();
          parser.nextToken();
          members.putIfAbsent(name, read(column, parser, depth + 1));
        }
        yield new ObjectNode(NODES, members);
      }
      case START_ARRAY -> {
        ArrayNode items = NODES.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(column, parser, depth + 1));
        }
        yield items;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(column, parser);
      case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
      case VALUE_NULL -> NODES.nullNode();
      default -> NODES.textNode(parser.getText());
    };
  }

  /** Integers from -2^63 to 2^64-1 are exact, and all other numbers are doubles. */
  private static JsonNode number(Column column, JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_NUMBER_INT) {
      BigInteger value = parser.getBigIntegerValue();
      if (value.bitLength() <= (value.signum() < 0 ? 63 : 64)) {
        return NODES.numberNode(value);
      }
    }
    if (Double.isInfinite(parser.getDoubleValue())) {
      throw new BadRow(column, "Invalid JSON: number overflow in " + parser.getText());
    }
    return NODES.numberNode(parser.getDoubleValue());
  }

  static String describe(IOException e) {
    return e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.toString();
  }
}
