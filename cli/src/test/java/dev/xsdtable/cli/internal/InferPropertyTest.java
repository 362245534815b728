package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** For random documents: the inferred XSD validates them, and they load with no value changed. */
class InferPropertyTest {
  private static final List<String> ELEMENTS =
      List.of("a", "b", "c", "d", "r", "p:e", "p:f", "q:g");
  private static final List<String> ATTRIBUTES = List.of("x", "y", "p:z", "xml:lang");

  /**
   * Families of look-alikes. Typed values are spelt as NDJSON spells them, so equal means the same
   * text.
   */
  private static final List<List<String>> VALUES =
      List.of(
          List.of("0", "-7", "9007199254740993"),
          List.of("1", "2.5", "-0.000000000000000001"),
          List.of("2134", "02134", "+2134", "2134.", "2E3", "-0"),
          List.of(
              "1",
              "99999999999999999999999999999999999999999",
              "0.123456789012345678901234567890123456789012"),
          List.of("true", "false"),
          List.of("true", "True", "1"),
          List.of("2024-02-29", "0001-01-01"),
          List.of("2024-02-29", "2024-02-29+01:00", "2023-02-29"),
          List.of("12:30:00", "24:00:00", "12:30:00Z", "12:30:00.1234567"),
          List.of(
              "2024-03-01T12:00:00Z",
              "2024-03-01T12:00:00.123456Z",
              "2024-03-01T12:00:00.123456789Z"),
          List.of("", "5", " 5 ", "NaN", "grüß  Gott"));

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("xsdtable.seeds", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void samplesValidateAndKeepTheirValues(int seed, @TempDir Path dir) throws Exception {
    Sample sample = new Sample(new Random(seed));
    String xml = sample.xml.toString();
    Path xsd = dir.resolve("inferred.xsd");

    Cli.runWithInput(xml, "infer", "--row", "r", "--output", dir, "-").exits(0);
    SchemaFactory.newDefaultInstance()
        .newSchema(xsd.toFile())
        .newValidator()
        .validate(new StreamSource(new StringReader(xml)));
    List<String> rows =
        Cli.runWithInput(xml, "load", "--xsd", xsd, "--row", "r", "--to", "-", "-")
            .exits(0)
            .lines();

    List<String> values = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      flatten(new ObjectMapper().readTree(rows.get(i)), "row" + i, values);
    }
    assertThat(values).as(xml).containsExactlyInAnyOrderElementsOf(sample.values);
    assertThat(sample.interjections).as(xml).allMatch(String.join("", rows)::contains);
  }

  private static void flatten(JsonNode node, String path, List<String> values) {
    if (node.isArray()) {
      node.forEach(item -> flatten(item, path, values));
    } else if (node.isObject()) {
      for (Map.Entry<String, JsonNode> member : node.properties()) {
        String name = member.getKey();
        boolean ownText =
            name.equals("value")
                || (name.equals("_xml") && !member.getValue().asText().contains("<"));
        if (ownText || !name.startsWith("_")) {
          flatten(member.getValue(), ownText ? path : path + "/" + name, values);
        }
      }
    } else if (!node.asText().isEmpty()) {
      values.add(path + "=" + node.asText());
    }
  }

  /** A document, with each of its values by path, and the texts that stand among children. */
  private static final class Sample {
    final StringBuilder xml = new StringBuilder();
    final List<String> values = new ArrayList<>();
    final List<String> interjections = new ArrayList<>();
    private final Random random;
    private final Map<String, List<String>> families = new HashMap<>();
    private final boolean orderly;

    Sample(Random random) {
      this.random = random;
      orderly = random.nextBoolean();
      xml.append(
          "<feed xmlns:p='urn:p' xmlns:q='urn:q' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'");
      xml.append(random.nextBoolean() ? " xmlns='urn:feed'>" : ">");
      for (int i = 0, rows = 1 + random.nextInt(6); i < rows; i++) {
        element("r", "row" + i, 0);
      }
      xml.append("</feed>");
    }

    private void element(String name, String path, int depth) {
      xml.append('<').append(name);
      for (String attribute : ATTRIBUTES) {
        if (random.nextInt(12) == 0) {
          xml.append(' ')
              .append(attribute)
              .append("='")
              .append(value(attribute, path + "/" + local(attribute)))
              .append('\'');
        }
      }
      if (depth > 0 && random.nextInt(15) == 0) {
        xml.append(" xsi:nil='true'/>");
        return;
      }
      xml.append('>');
      if (depth == 0 || (depth < 5 && random.nextInt(5) == 0)) {
        children(path, depth);
      } else {
        xml.append(value(name, path));
      }
      xml.append("</").append(name).append('>');
    }

    private void children(String path, int depth) {
      List<String> names =
          new ArrayList<>(
              random
                  .ints(1 + random.nextInt(4), 0, ELEMENTS.size())
                  .mapToObj(ELEMENTS::get)
                  .toList());
      if (orderly) {
        Collections.sort(names);
      }
      for (String name : names) {
        if (random.nextInt(40) == 0) {
          interjections.add("~" + interjections.size() + "~");
          xml.append(interjections.get(interjections.size() - 1));
        }
        element(name, path + "/" + local(name), depth + 1);
        xml.append('\n');
      }
    }

    private String value(String name, String path) {
      List<String> family =
          families.computeIfAbsent(name, key -> VALUES.get(random.nextInt(VALUES.size())));
      String value = family.get(random.nextInt(family.size()));
      if (!value.isEmpty()) {
        values.add(path + "=" + value);
      }
      return value;
    }

    private static String local(String name) {
      return name.substring(name.indexOf(':') + 1);
    }
  }
}
