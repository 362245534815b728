package dev.xsdtable.runtime.internal.step.udf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.xsdtable.cli.internal.Cli;
import dev.xsdtable.runtime.internal.read.DeadLetterFormat;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.testing.LocalCloud;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Dataflow's text template with a Python function, as one command. */
public class PythonFunctionTest {
  private static final String SCHEMA =
      """
      {"BigQuery Schema": [
        {"name": "id", "type": "INTEGER", "mode": "REQUIRED"},
        {"name": "price", "type": "NUMERIC"},
        {"name": "shop", "type": "RECORD", "fields": [{"name": "opened", "type": "DATE"}]},
      ]}
      """;
  private static final String XSD =
      """
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="feed"><xs:complexType>
          <xs:sequence><xs:element name="r" maxOccurs="unbounded"><xs:complexType>
            <xs:attribute name="n" type="xs:int"/>
          </xs:complexType></xs:element></xs:sequence>
          <xs:attribute name="sent" type="xs:date" use="required"/>
        </xs:complexType></xs:element>
      </xs:schema>
      """;

  @TempDir Path dir;

  @BeforeAll
  public static void needsPython() {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "python3"))),
        "python3 is not installed");
  }

  @Test
  void linesInABucketBecomeNestedRows() throws IOException {
    try (LocalCloud cloud = LocalCloud.start()) {
      cloud.createBucket("b");
      cloud.createDataset("p:d");
      cloud.putObject("gs://b/in/a.csv", "1,0.10\r\n2,2.50\r\n");
      cloud.putObject(
          "gs://b/f.py",
          """
          import datetime, decimal
          def parse(line):
              id, price = line.split(",")
              return {"id": int(id), "price": decimal.Decimal(price), "shop": {"opened": datetime.date(2020, 1, int(id))}}
          """);

      Cli.run(
              "load",
              "--schema",
              write("t.json", SCHEMA),
              "--input-format",
              "lines",
              "--udf",
              "gs://b/f.py:parse",
              "--to",
              "p:d.sales",
              cloud.loaderArguments(),
              "gs://b/in/*.csv")
          .exits(0);

      assertThat(cloud.table("p:d.sales").rows())
          .containsExactlyInAnyOrder(
              Map.of(
                  "id",
                  1L,
                  "price",
                  new BigDecimal("0.1"),
                  "shop",
                  Map.of("opened", LocalDate.of(2020, 1, 1))),
              Map.of(
                  "id",
                  2L,
                  "price",
                  new BigDecimal("2.5"),
                  "shop",
                  Map.of("opened", LocalDate.of(2020, 1, 2))));
    }
  }

  @Test
  void everyLineIsAccountedForWhateverTheFunctionDoes() throws IOException {
    Cli cli =
        lines(
                """
        import os, sys, time
        def f(line):
            if line == "drop": return None
            if line == "two": return [{"id": 20}, '{"id": 21}']
            if line == "half": return [{"id": 30}, {"id": "x"}]
            if line == "raise": raise ValueError("no good")
            if line == "crash": os._exit(9)
            if line == "hang": time.sleep(600)
            print("seen", line, sys.stdin.read())
            os.write(1, b"noise")
            return {"id": int(line)}
        """,
                "1\ndrop\ntwo\nhalf\nraise\n2\ncrash\n3\nhang\n4\n",
                "--dead-letter",
                dir.resolve("bad"),
                "--udf-timeout",
                "2s")
            .exits(0);

    assertThat(cli.lines())
        .containsExactly(
            "{\"id\":1}", "{\"id\":20}", "{\"id\":21}", "{\"id\":2}", "{\"id\":3}", "{\"id\":4}");
    assertThat(cli.err()).contains("6 rows, 4 rejected, 1 dropped by user code", "seen 1");
    assertThat(letters())
        .satisfiesExactly(
            half -> assertThat(half.error()).contains("\"x\""),
            raised ->
                assertThat(raised.error())
                    .contains("Traceback", "f.py\", line 6", "ValueError: no good")
                    .doesNotContain("worker.py"),
            crash ->
                assertThat(crash.message())
                    .endsWith(":7: f ended its Python process, with exit status 9"),
            hang -> assertThat(hang.message()).contains(":9: f gave no answer in time"));
  }

  @Test
  void deadLettersLoadOnceTheFunctionIsMended() throws IOException {
    lines("def f(line): return {'id': int(line)}", "1\n0x10\n", "--dead-letter", dir.resolve("bad"))
        .exits(0);

    Cli again =
        Cli.run(
            "load",
            "--schema",
            dir.resolve("t.json"),
            "--input-format",
            "dead-letters",
            "--udf",
            write("g.py", "def g(line): return {'id': int(line, 0)}") + ":g",
            "--to",
            "-",
            dir.resolve("bad"));

    assertThat(again.exits(0).lines()).containsExactly("{\"id\":16}");
  }

  @Test
  void aFunctionThatCannotBeLoadedStopsTheLoadAtOnce() throws IOException {
    assertThat(lines("def g(line): pass", "1").exits(2).err())
        .contains("defines no function named f");
    assertThat(lines("def f(line:", "1").exits(2).err()).contains("SyntaxError");
  }

  @Test
  void contextPassesAroundTheFunctionUntouched() throws IOException {
    Cli cli =
        xml(
            "def f(row): return {'n': json.loads(row)['n'] * 2, 'sent': '1999-01-01'}",
            "--context",
            "feed/@sent");
    assertThat(cli.exits(0).lines())
        .containsExactly("{\"n\":2,\"sent\":\"2026-03-01\"}", "{\"n\":4,\"sent\":\"2026-03-01\"}");
  }

  @Test
  void theResultIsCheckedAgainstTheSchemaIfThereIsOne() throws IOException {
    Path schema = write("t.json", SCHEMA);
    assertThat(
            xml("def f(row): return {'id': json.loads(row)['n']}", "--schema", schema)
                .exits(0)
                .lines())
        .containsExactly("{\"id\":1}", "{\"id\":2}");
    assertThat(xml("def f(row): return row", "--schema", schema).exits(1).err())
        .contains("in.xml:2: ");
  }

  private Cli lines(String python, String input, Object... options) throws IOException {
    return Cli.run(
        "load",
        "--schema",
        write("t.json", SCHEMA),
        "--input-format",
        "lines",
        "--udf",
        write("f.py", python) + ":f",
        "--to",
        "-",
        List.of(options),
        write("in.txt", input));
  }

  private Cli xml(String python, Object... options) throws IOException {
    return Cli.run(
        "load",
        "--xsd",
        write("feed.xsd", XSD),
        "--row",
        "r",
        "--udf",
        write("f.py", "import json\n" + python) + ":f",
        "--to",
        "-",
        List.of(options),
        write("in.xml", "<feed sent='2026-03-01'>\n<r n='1'/><r n='2'/></feed>"));
  }

  private List<DeadLetter> letters() throws IOException {
    try (Stream<Path> files = Files.list(dir.resolve("bad"))) {
      Path file =
          files.filter(path -> path.toString().endsWith(".ndjson")).findFirst().orElseThrow();
      return Files.readAllLines(file).stream()
          .map(line -> DeadLetterFormat.read(line, ""))
          .toList();
    }
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text);
  }
}
