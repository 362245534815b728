package dev.xsdtable.runtime.internal.row.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonTextTest {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final List<String> PIECES =
      List.of(
          "a", "word", ",", "\"", "\\", "{}", "[]", ":", "_", "_type", "\"_order\":", "é", "\n");

  private final Random random = new Random(1);
  private int values;

  @Test
  void countsScalarsButNotThoseThatDescribeOthers() {
    assertThat(count("{\"a\":[1,\"x,y\"],\"b\":{},\"_type\":\"T\"}")).isEqualTo(2);
    assertThat(count("{\"a\":\"_type\",\"_order\":[\"a\",\"a\"],\"_xml\":\"x\"}")).isEqualTo(2);
    assertThat(count("{}")).isZero();
  }

  @Test
  void countsTheValuesOfRandomTrees() {
    for (int i = 0; i < 20_000; i++) {
      values = 0;
      String json = object(3).toString();
      assertThat(count(json)).as(json).isEqualTo(values);
    }
  }

  /** Counts amid other bytes, as in a row. */
  private static int count(String json) {
    byte[] row = ("\",{" + json + "}\",\\,").getBytes(UTF_8);
    return JsonText.countValues(row, 3, row.length - 5);
  }

  private ObjectNode object(int depth) {
    ObjectNode object = NODES.objectNode();
    for (int i = random.nextInt(4); i > 0; i--) {
      object.set(text() + i, value(depth));
      switch (random.nextInt(8)) {
        case 0 -> object.put("_type", text());
        case 1 -> object.putArray("_order").add(text()).add(text());
        default -> {}
      }
    }
    return object;
  }

  private JsonNode value(int depth) {
    int kind = random.nextInt(depth == 0 ? 3 : 5);
    if (kind == 3) {
      return object(depth - 1);
    }
    if (kind == 4) {
      ArrayNode array = NODES.arrayNode();
      for (int i = random.nextInt(3); i > 0; i--) {
        array.add(value(depth - 1));
      }
      return array;
    }
    values++;
    return kind == 0 ? NODES.numberNode(random.nextInt(2000) - 1000) : NODES.textNode(text());
  }

  private String text() {
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(5); i > 0; i--) {
      text.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    return text.toString();
  }
}
