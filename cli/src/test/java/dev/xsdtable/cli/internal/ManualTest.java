package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.runtime.internal.step.udf.PythonFunctionTest;
import dev.xsdtable.runtime.s3.internal.LocalS3;
import dev.xsdtable.testing.LocalCloud;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands of the manual as they are printed, against the local cloud. */
class ManualTest {
  private static final Path DOCS = Path.of("../docs");
  private static final Pattern LOCAL_FILE = Pattern.compile("^(duckdb:)?(\\w+\\.\\w+)$");

  @RegisterExtension final LocalS3 s3 = new LocalS3("my-bucket");
  @TempDir Path dir;
  private LocalCloud cloud;
  private String orders;

  @BeforeEach
  void copyTheExample() throws IOException {
    Files.copy(Path.of("../example-orders/src/main/xsd/orders.xsd"), dir.resolve("orders.xsd"));
    // Streamed rows must lie near today, whenever that is.
    orders =
        Files.readString(Path.of("../example-orders/data/orders.xml"))
            .replace(
                "<OrderDate>2026", "<OrderDate>" + (LocalDate.now(ZoneOffset.UTC).getYear() - 1));
    Files.writeString(dir.resolve("orders.xml"), orders);
    cloud = LocalCloud.start();
    cloud.createBucket("my-bucket");
    cloud.createDataset("my-project:sales");
    cloud.putObject("gs://my-bucket/in/orders.xml", orders);
  }

  @AfterEach
  void stop() {
    cloud.close();
  }

  @Test
  void theReadmeRunsTheCommandFromTheRoot() throws IOException {
    String prefix = "cli/target/xsdtable/bin/xsdtable ";
    String command =
        blocks("../README.md", "sh")
            .filter(block -> block.contains(prefix))
            .findFirst()
            .orElseThrow();
    String arguments =
        command
            .substring(command.indexOf(prefix) + prefix.length())
            .replace("\\", "")
            .replace(" docs/", " ../docs/");

    assertThat(Cli.run(List.of(arguments.strip().split("\\s+", -1))).exits(0).lines()).hasSize(3);
  }

  @Test
  void theReadmeConfiguresThePluginAsTheExampleDoes() throws IOException {
    List<String> example =
        Files.readString(Path.of("../example-orders/pom.xml"))
            .replace("${xsdtable.version}", "0.1.0-SNAPSHOT")
            .lines()
            .map(String::strip)
            .toList();

    assertThat(example)
        .containsSubsequence(
            blocks("../README.md", "xml")
                .filter(block -> block.contains("<plugin>"))
                .flatMap(String::lines)
                .map(String::strip)
                .toList());
  }

  @Test
  void xmltodict() throws IOException {
    ObjectMapper json = new ObjectMapper();
    JsonNode schema =
        json.readTree(
            Cli.run("schema", "--xsd", dir.resolve("orders.xsd"), "--row", "Order").out());
    schema.findParents("type").forEach(ManualTest::makeStrings);
    json.writeValue(dir.resolve("orders.json").toFile(), schema);

    assertThat(recipe(0, "legacy"))
        .extracting(row -> row.get("OrderID"))
        .contains("1001")
        .hasSize(6);
  }

  @Test
  void glue() throws IOException {
    s3.put("in/2026/orders.xml", orders);
    assertThat(recipe(1, "glue")).extracting(row -> row.get("_OrderID")).contains(1001L).hasSize(6);
  }

  @Test
  void jsonInput() throws IOException {
    writeSalesSchema();
    cloud.putObject("gs://my-bucket/json/a.json", "{\"shop\": \"north\"}\n{\"shop\": \n");
    assertThat(recipe(2, "events")).extracting(row -> row.get("shop")).containsExactly("north");
    assertThat(cloud.objects("gs://my-bucket/bad/")).hasSize(1);
  }

  @Test
  void pySpark() throws IOException {
    cloud.putObject(
        "gs://my-bucket/lines/part-0",
        Pattern.compile("<Order .*?</Order>", Pattern.DOTALL)
            .matcher(orders)
            .results()
            .map(order -> order.group().replace("\n", ""))
            .collect(Collectors.joining("\n")));
    assertThat(recipe(3, "by_day")).hasSize(6);
    assertThat(cloud.table("my-project:sales.by_day").partitioning()).hasValue("OrderDate:DAY");
    assertThat(cloud.objects("gs://my-bucket/"))
        .containsExactly("gs://my-bucket/in/orders.xml", "gs://my-bucket/lines/part-0");
  }

  @Test
  void dataflowTemplate() throws IOException {
    PythonFunctionTest.needsPython();
    writeSalesSchema();
    cloud.putObject(
        "gs://my-bucket/sales.py", blocks("recipes.md", "python").findFirst().orElseThrow());
    cloud.putObject("gs://my-bucket/csv/a.csv", "north,4.5\n");
    assertThat(recipe(4, "tills"))
        .containsExactly(Map.of("shop", "north", "sale", Map.of("amount", new BigDecimal("4.5"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"profile", "schema", "check", "load", "infer", "bookmarks"})
  void theReferenceHasEveryFlag(String command) throws IOException {
    List<String> flags =
        Pattern.compile("--[a-z0-9-]+")
            .matcher(Cli.run(command, "--help").exits(0).out())
            .results()
            .map(MatchResult::group)
            .toList();
    assertThat(Files.readString(DOCS.resolve("commands.md"))).contains(flags);
  }

  private static void makeStrings(JsonNode field) {
    if (field.has("fields")) {
      field.get("fields").forEach(ManualTest::makeStrings);
    } else {
      ((ObjectNode) field).put("type", "STRING");
    }
  }

  private void writeSalesSchema() throws IOException {
    Files.writeString(
        dir.resolve("sales.json"),
        """
        {"BigQuery Schema": [
          {"name": "shop", "type": "STRING"},
          {"name": "sale", "type": "RECORD", "fields": [{"name": "amount", "type": "NUMERIC"}]},
        ]}
        """);
  }

  private List<Map<String, Object>> recipe(int number, String table) throws IOException {
    run(commands("recipes.md").toList().get(number));
    return cloud.table("my-project:sales." + table).rows();
  }

  private Cli run(String command) {
    List<String> arguments =
        Arrays.stream(command.replace("'", "").split(" +", -1))
            .skip(1)
            .map(
                word ->
                    LOCAL_FILE
                        .matcher(word)
                        .replaceAll("$1" + Matcher.quoteReplacement(dir + File.separator) + "$2"))
            .toList();
    boolean remote = command.contains("://");
    return Cli.run(
            arguments,
            remote ? cloud.loaderArguments() : List.of(),
            remote ? List.of("--s3-endpoint", s3.endpoint()) : List.of())
        .exits(0);
  }

  private static Stream<String> commands(String page) throws IOException {
    return blocks(page, "sh")
        .flatMap(block -> block.replace("\\\n", "").lines())
        .filter(line -> line.startsWith("xsdtable "));
  }

  private static Stream<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(DOCS.resolve(page)))
        .results()
        .map(block -> block.group(1));
  }
}
