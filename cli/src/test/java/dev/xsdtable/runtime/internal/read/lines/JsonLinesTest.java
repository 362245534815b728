package dev.xsdtable.runtime.internal.read.lines;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.cli.internal.Cli;
import dev.xsdtable.runtime.internal.read.DeadLetterFormat;
import dev.xsdtable.runtime.internal.step.udf.PythonFunctionTest;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A BigQuery schema file and JSON lines, as one command. */
class JsonLinesTest {
  @TempDir Path dir;
  private Path schema;

  @BeforeEach
  void writeSchema() throws IOException {
    schema =
        Files.writeString(
            dir.resolve("events.json"),
            """
        {"fields": [
          {"name": "id", "type": "INT64", "mode": "REQUIRED"},
          {"name": "at", "type": "TIMESTAMP"},
        ]}
        """);
  }

  @Test
  void badLinesBecomeDeadLettersAndTheRestLoad() {
    try (LocalCloud cloud = LocalCloud.start()) {
      cloud.createBucket("b");
      cloud.createDataset("p:d");
      cloud.putObject(
          "gs://b/in/a.json",
          """
          {"id": 1, "at": "2026-03-01 12:00:00.000001"}

          {"id": 2
          {"at": "2026-03-01 12:00:00"}
          """);

      Cli cli =
          Cli.run(
              "load",
              "--schema",
              schema,
              "--input-format",
              "json",
              "--dead-letter",
              "gs://b/bad",
              "--to",
              "p:d.events",
              cloud.loaderArguments(),
              "gs://b/in");

      assertThat(cli.exits(0).err()).contains("1 row, 2 rejected");
      assertThat(cloud.table("p:d.events").rows())
          .containsExactly(Map.of("id", 1L, "at", Instant.parse("2026-03-01T12:00:00.000001Z")));
      assertThat(
              new String(cloud.object(cloud.objects("gs://b/bad/").get(0)), UTF_8)
                  .lines()
                  .map(line -> DeadLetterFormat.read(line, "")))
          .extracting(letter -> letter.line() + " " + letter.xml())
          .containsExactly("3 {\"id\": 2", "4 {\"at\": \"2026-03-01 12:00:00\"}");
    }
  }

  @Test
  void manyLinesKeepTheirOrder() {
    List<String> rows = IntStream.range(0, 20_000).mapToObj(id -> "{\"id\":" + id + "}").toList();
    assertThat(load(String.join("\n", rows), "--threads", 3).exits(0).lines()).isEqualTo(rows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void linesAndArraysTakeEveryLineEndAndKnowTheirLines(String end) {
    for (String json :
        List.of("~{'id':1}~~{'id':2}~", "~[ {'id':1},~~{~'id':2~}~]~", "~[{'id':1}]~~[{'id':2}]")) {
      String text = json.replace("~", end).replace('\'', '"');
      assertThat(load(text).exits(0).lines()).containsExactly("{\"id\":1}", "{\"id\":2}");
      assertThat(load(text.replace(":2", ":true")).exits(1).err()).contains(":4: ");
    }
  }

  @Test
  void aBadElementOfAnArrayIsOneLetter() throws IOException {
    String bad = "{\"id\": [\"],\\\"\\\\\", {}]}";
    Cli load =
        load("[{\"id\":1},\n " + bad + " , 7,{\"id\":2}]", "--dead-letter", dir.resolve("bad"));
    assertThat(load.exits(0).lines()).containsExactly("{\"id\":1}", "{\"id\":2}");
    assertThat(letters("bad").lines().map(line -> DeadLetterFormat.read(line, "")))
        .extracting(letter -> letter.line() + " " + letter.xml())
        .containsExactly("2 " + bad, "2 7");
  }

  @Test
  void anArrayWhoseEndIsInDoubtFails() {
    assertThat(load("[{\"id\":1},\n").exits(1).err()).contains("the JSON array is not closed");
    assertThat(load("[{\"id\":1}").exits(1).err()).contains("the JSON array is not closed");
    assertThat(load("[\n{\"id:1},\n{}]").exits(1).err()).contains(":2: a quote is not closed");
    assertThat(load("[]\n{\"id\":1}").exits(1).err()).contains(":2: text stands after");
    assertThat(load(" [ ] ").exits(0).err()).contains("no rows");
  }

  @Test
  void theEncodingIsNotAppliedToLetters() throws IOException {
    Files.writeString(
        schema,
        "[{\"name\": \"id\", \"type\": \"INT64\"}, {\"name\": \"city\", \"type\": \"STRING\"}]");
    Path file =
        Files.writeString(
            dir.resolve("in.json"),
            "{\"id\":\"none\",\"city\":\"Köln\"}",
            StandardCharsets.ISO_8859_1);
    List<Object> load = List.of("load", "--schema", schema, "--encoding", "latin1", "--to", "-");
    Cli.run(load, "--input-format", "json", "--dead-letter", dir.resolve("bad"), file).exits(0);
    assertThat(
            Cli.runWithInput(
                    letters("bad").replace("none", "7"),
                    load,
                    "--input-format",
                    "dead-letters",
                    "-")
                .exits(0)
                .lines())
        .containsExactly("{\"id\":7,\"city\":\"Köln\"}");
  }

  @Test
  void aLetterForOneOfAFunctionsRowsIsRejectedAgain() throws IOException {
    PythonFunctionTest.needsPython();
    Files.writeString(schema, "[{\"name\": \"id\", \"type\": \"BIGNUMERIC\"}]");
    Path function =
        Files.writeString(
            dir.resolve("f.py"), "def f(line): return [{'id': n} for n in line.split()]");
    List<Object> load =
        List.of(
            "load",
            "--schema",
            schema,
            "--udf",
            function + ":f",
            "--to",
            "duckdb:" + dir.resolve("shop.db"));
    String tooLarge = "9".repeat(30);
    assertThat(
            Cli.runWithInput(
                    "1 " + tooLarge,
                    load,
                    "--input-format",
                    "lines",
                    "--dead-letter",
                    dir.resolve("bad"),
                    "-")
                .exits(0)
                .err())
        .contains("1 row, 1 rejected");
    String mended = letters("bad").replace(tooLarge, "2");
    assertThat(Cli.runWithInput(mended, load, "--input-format", "dead-letters", "-").exits(1).err())
        .contains("user code made 2 rows of this record");
    assertThat(
            Cli.runWithInput(
                    mended.replace(",\"split\":2", ""), load, "--input-format", "dead-letters", "-")
                .exits(0)
                .err())
        .contains("2 rows, 0 rejected");
  }

  private String letters(String folder) throws IOException {
    try (Stream<Path> files = Files.list(dir.resolve(folder))) {
      return Files.readString(
          files.filter(file -> file.toString().endsWith(".ndjson")).findFirst().orElseThrow());
    }
  }

  @Test
  void anEmptyFileFails() {
    assertThat(load("\n").exits(1).err()).contains("the file is empty");
  }

  @Test
  void undecodableBytesFailWithTheirLine() throws IOException {
    Path file =
        Files.write(
            dir.resolve("in.json"),
            "{\"id\":1}\n{\"é\":1}\n".getBytes(StandardCharsets.ISO_8859_1));
    assertThat(
            Cli.run("load", "--schema", schema, "--input-format", "json", "--to", "-", file)
                .exits(1)
                .err())
        .contains("in.json:2: byte 0xE9");
  }

  private Cli load(String input, Object... options) {
    return Cli.runWithInput(
        input,
        "load",
        "--schema",
        schema,
        "--input-format",
        "json",
        "--to",
        "-",
        List.of(options),
        "-");
  }
}
