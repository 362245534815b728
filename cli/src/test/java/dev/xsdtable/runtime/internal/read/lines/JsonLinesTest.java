package dev.xsdtable.runtime.internal.read.lines;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.cli.internal.Cli;
import dev.xsdtable.runtime.internal.read.DeadLetterFormat;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
