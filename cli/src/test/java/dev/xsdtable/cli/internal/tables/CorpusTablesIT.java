package dev.xsdtable.cli.internal.tables;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.cli.internal.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Splits and prunes the tables of real schemas. The system property {@code xsdtable.corpus} names a
 * folder whose {@code corpus.json} lists them.
 */
@Tag("slow")
@EnabledIfSystemProperty(named = "xsdtable.corpus", matches = ".+")
class CorpusTablesIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Path CORPUS = Path.of(System.getProperty("xsdtable.corpus", ""));

  static Stream<Named<JsonNode>> families() throws IOException {
    return StreamSupport.stream(
            JSON.readTree(CORPUS.resolve("corpus.json").toFile()).spliterator(), false)
        .map(family -> Named.of(family.get("name").asText(), family));
  }

  @ParameterizedTest
  @MethodSource("families")
  void noValueIsLostAndNoRowIsOrphaned(JsonNode family) throws IOException {
    List<Path> files = new ArrayList<>();
    for (JsonNode file : family.get("files")) {
      if (file.get("valid").asBoolean()) {
        files.add(CORPUS.resolve(file.get("path").asText()));
      }
    }
    List<String> samples = files.stream().map(file -> "--sample=" + file).toList();

    List<JsonNode> whole = load(family, files, samples);
    List<JsonNode> pruned = load(family, files, samples, "--prune", "--relational");
    List<JsonNode> narrow = load(family, files, samples.subList(0, 1), "--prune", "--relational");

    assertThat(
            values(
                pruned.stream()
                    .filter(row -> row.has("_rest"))
                    .map(row -> row.get("_rest"))
                    .toList()))
        .as("values in _rest")
        .isEmpty();
    for (List<JsonNode> rows : List.of(pruned, narrow)) {
      assertThat(values(rows)).isEqualTo(values(whole));
      Set<JsonNode> ids = rows.stream().map(row -> row.get("_id")).collect(Collectors.toSet());
      assertThat(rows)
          .allMatch(row -> !row.has("_parent_id") || ids.contains(row.get("_parent_id")));
    }
  }

  private List<JsonNode> load(
      JsonNode family, List<Path> files, List<String> samples, String... flags) throws IOException {
    List<Object> catalog =
        family.hasNonNull("catalog")
            ? List.of("--catalog", CORPUS.resolve(family.get("catalog").asText()))
            : List.of();
    Cli run =
        Cli.run(
            "load",
            "--xsd",
            CORPUS.resolve(family.get("xsd").asText()),
            catalog,
            "--row",
            family.get("row").asText(),
            "--to",
            "-",
            samples,
            List.of(flags),
            files);
    List<JsonNode> rows = new ArrayList<>();
    for (String line : run.exits(0).lines()) {
      rows.add(JSON.readTree(line));
    }
    return rows;
  }

  /**
   * Counts how often each value occurs, apart from those that give places: keys and {@code _order}.
   */
  private static Map<String, Integer> values(List<JsonNode> rows) {
    Map<String, Integer> counts = new TreeMap<>();
    rows.forEach(row -> count(row.deepCopy(), counts));
    return counts;
  }

  private static void count(JsonNode node, Map<String, Integer> counts) {
    if (node.isValueNode()) {
      counts.merge(node.asText(), 1, Integer::sum);
    }
    if (node instanceof ObjectNode object) {
      object.remove(List.of("_id", "_parent_id", "_order"));
    }
    node.forEach(child -> count(child, counts));
  }
}
