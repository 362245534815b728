package dev.xsdtable.runtime.parquet.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.runtime.InputFormat;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.XsdTable;
import dev.xsdtable.runtime.internal.command.Run;
import dev.xsdtable.runtime.internal.files.LocalFolder;
import dev.xsdtable.runtime.internal.load.RandomRows;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.format.SchemaJson;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loads into Parquet files, which DuckDB reads. Spark reads them in the Beam module. */
class ParquetLoadTest {
  private static final String FILES = "'DIR/out/t/*.parquet'";

  @TempDir Path dir;

  /** The memory is so small that the one file is joined from several row groups. */
  @Test
  void nestedRowsAreThoseOfTheInputAndKeepTheirOrder() throws Exception {
    List<Field> fields = RandomRows.fields();
    Random random = new Random(11);
    String rows =
        IntStream.range(0, 1000)
            .mapToObj(row -> RandomRows.object(fields, random))
            .collect(Collectors.joining("\n"));
    Files.writeString(dir.resolve("in.json"), rows);

    XsdTable.mapping()
        .schema(schema(fields))
        .build()
        .load(
            LoadRequest.builder()
                .from(dir.resolve("in.json").toString())
                .inputFormat(InputFormat.JSON)
                .to(parquet())
                .memory(16 << 20)
                .build());

    assertThat(names("out/t")).singleElement().asString().matches("\\d[\\w-]+\\.parquet");
    assertThat(query("SELECT max(row_group_id) > 1 FROM parquet_metadata(" + FILES + ")"))
        .containsExactly("true");
    assertThat(query("SELECT DISTINCT compression FROM parquet_metadata(" + FILES + ")"))
        .containsExactly("ZSTD");
    String columns =
        fields.stream()
            .map(field -> field.name() + ": '" + duckDbType(field) + "'")
            .collect(Collectors.joining(", "));
    String input = "read_json('DIR/in.json', columns = {" + columns + "})";
    assertThat(query("SELECT column_type FROM (DESCRIBE FROM " + FILES + ")"))
        .isEqualTo(query("SELECT column_type FROM (DESCRIBE FROM " + input + ")"));
    assertThat(
            query(
                "SELECT count(*) || '/' || count_if(t::VARCHAR = p::VARCHAR)"
                    + (" FROM " + input + " t POSITIONAL JOIN " + FILES + " p")))
        .containsExactly("1000/1000");
  }

  /** Enough rows for several pages, and for a dictionary to be kept, or to be given up. */
  @Test
  void longColumnsKeepTheirValuesNullsAndBounds() throws Exception {
    List<Field> fields =
        List.of(
            Field.of("id", ColumnType.INT64, Mode.REQUIRED),
            Field.of("few", ColumnType.STRING, Mode.NULLABLE),
            Field.of("many", ColumnType.STRING, Mode.NULLABLE),
            Field.of("odd", ColumnType.BOOL, Mode.REPEATED),
            Field.of("cents", ColumnType.NUMERIC, Mode.NULLABLE),
            Field.of(
                "never",
                ColumnType.RECORD,
                Mode.NULLABLE,
                Field.of("x", ColumnType.DATE, Mode.REQUIRED)));
    String rows =
        IntStream.range(0, 45_000)
            .mapToObj(
                id ->
                    "{'id': %s, 'few': %s, 'many': 'é%1$s%s', 'odd': [%s], 'cents': %s}"
                        .formatted(
                            id,
                            id % 1000 < 30 ? null : "'v" + id / 9 % 700 + "'",
                            "-".repeat(50),
                            id % 3 == 0 ? "" : id % 2 == 1,
                            id - 30_000)
                        .replace('\'', '"'))
            .collect(Collectors.joining("\n"));

    load(parquet(), fields, rows).exits(0);

    assertThat(
            query(
                """
                SELECT count(*) FROM %s WHERE never IS NULL AND cents = id - 30000
                  AND few IS NOT DISTINCT FROM if(id %% 1000 < 30, NULL, 'v' || id // 9 %% 700)
                  AND many = 'é' || id || repeat('-', 50) AND odd = if(id %% 3 = 0, [], [id %% 2 = 1])
                """
                    .formatted(FILES)))
        .containsExactly("45000");
    assertThat(
            query(
                "SELECT concat_ws(' ', left(stats_min_value, 6), left(stats_max_value, 6), stats_null_count, contains(encodings, 'DICT'))"
                    + (" FROM parquet_metadata(" + FILES + ") ORDER BY column_id")))
        .containsExactly(
            "0 44999 0 true",
            "v0 v99 1350 true",
            "é0---- é9999- 0 true",
            "false true 15000 false",
            "-30000 14999. 0 true",
            "45000 false");
  }

  @Test
  void repeatedElementsWithAChoiceAreListsOfStructs() throws Exception {
    Path xsd = Path.of("../../docs/examples/statements.xsd");
    Path xml = Path.of("../../docs/examples/monday.xml");

    Run.of("load", "--xsd", xsd, "--row", "Statement=t", "--to", parquet(), xml).exits(0);

    assertThat(
            query(
                "SELECT concat_ws('|', Id, len(Entry), Entry[1].Booked.Date + 1,"
                    + (" epoch(Entry[2].Booked.DateTime)::BIGINT) FROM " + FILES)))
        .containsExactly("S-1|2|2026-03-03|1772460300", "S-2|1|2026-03-03");
  }

  @Test
  void theEndsOfEachRangeAreKept() throws Exception {
    String widest = "9".repeat(29) + "." + "9".repeat(9);
    String big = "9".repeat(20) + "." + "9".repeat(18);
    List<Field> fields =
        List.of(
            Field.of("n", ColumnType.NUMERIC, Mode.REPEATED),
            Field.of("big", ColumnType.BIGNUMERIC, Mode.REPEATED),
            Field.of("f", ColumnType.FLOAT64, Mode.REPEATED),
            Field.of("d", ColumnType.DATETIME, Mode.REPEATED),
            Field.of("b", ColumnType.BYTES, Mode.REQUIRED),
            Field.of("j", ColumnType.JSON, Mode.REQUIRED));

    load(
            parquet(),
            fields,
            """
            {"n": ["%s", "-%1$s", "0"], "big": ["%s", "-%2$s"], "f": ["NaN", "-Infinity"], \
            "d": ["0001-01-01T00:00:00", "9999-12-31T23:59:59.999999"], "b": "AP8=", "j": {"a": 1}}
            """
                .formatted(widest, big))
        .exits(0);

    assertThat(
            query(
                "SELECT unnest(n::VARCHAR[] || big::VARCHAR[] || f::VARCHAR[] || d::VARCHAR[]"
                    + (" || [hex(b), typeof(j), j ->> 'a']) FROM " + FILES)))
        .containsExactly(
            widest,
            "-" + widest,
            "0.000000000",
            big,
            "-" + big,
            "nan",
            "-inf",
            "0001-01-01 00:00:00",
            "9999-12-31 23:59:59.999999",
            "00FF",
            "JSON",
            "1");
  }

  @Test
  void aBigNumericIsRejectedIfTooLargeAndCountedIfTooFine() throws Exception {
    Field n = Field.of("n", ColumnType.BIGNUMERIC, Mode.REPEATED);
    String fine = "\"0.1234567890123456789\"";

    Run cli =
        load(
                parquet(),
                List.of(Field.of("r", ColumnType.RECORD, Mode.NULLABLE, n)),
                """
                {"r": {"n": [%s]}}
                {"r": {"n": [%1$s, "100000000000000000000"]}}
                {"r": {"n": ["-2"]}}
                """
                    .formatted(fine),
                "--dead-letter",
                dir.resolve("bad"))
            .exits(0);

    assertThat(cli.err())
        .contains(
            "t: 2 rows, 1 rejected",
            "is too large for Parquet's DECIMAL(38,18)",
            "t.r.n: digits finer than the column holds were dropped from 1 value");
    assertThat(query("SELECT unnest(r.n)::VARCHAR FROM " + FILES))
        .containsExactly("0.123456789012345678", "-2.000000000000000000");
  }

  @Test
  void ndjsonInTheSameFolderIsAnotherTable() throws Exception {
    List<Field> fields = List.of(Field.of("n", ColumnType.INT64, Mode.REQUIRED));
    Object[] bookmarks = {"--bookmarks", dir.resolve("marks")};
    load("ndjson:" + dir.resolve("out"), fields, "{\"n\":1}", bookmarks).exits(0);

    load(parquet(), fields, "{\"n\":1}", bookmarks).exits(0);
    assertThat(query("SELECT n FROM " + FILES)).containsExactly("1");

    load(parquet(), fields, "{\"n\":2}", "--replace").exits(0);
    assertThat(query("SELECT n FROM " + FILES)).containsExactly("2");
    assertThat(names("out/t")).filteredOn(name -> name.endsWith(".ndjson")).hasSize(1);
  }

  @Test
  void aLoadThatFailsAfterSomeRowGroupsLeavesNoFile() throws Exception {
    Path schema = schema(List.of(Field.of("s", ColumnType.STRING, Mode.REQUIRED)));
    String rows = ("{\"s\":\"" + "x".repeat(1000) + "\"}\n").repeat(6000);
    Path input = Files.writeString(dir.resolve("in.json"), rows + "{}");
    LoadRequest request =
        LoadRequest.builder()
            .from(input.toString())
            .inputFormat(InputFormat.JSON)
            .to(parquet())
            .memory(16 << 20)
            .build();

    assertThatThrownBy(() -> XsdTable.mapping().schema(schema).build().load(request))
        .hasMessageContaining("in.json:6001");
    assertThat(names("out/t")).isEmpty();
  }

  @Test
  @Tag("slow")
  void aHundredTablesWithMoreRowsThanTheHeapLoad() throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Run.class.getName(),
                "load",
                "--xsd=feed.xsd",
                "--to=parquet:out",
                "feed.xml"));
    StringBuilder xsd =
        new StringBuilder(
            "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='feed'><complexType>"
                + "<choice maxOccurs='unbounded'>");
    for (int table = 0; table < 100; table++) {
      command.add("--row=feed/t" + table);
      xsd.append("<element name='t" + table + "'><complexType>");
      for (int column = 0; column < 30; column++) {
        xsd.append("<attribute name='c" + column + "' type='string'/>");
      }
      xsd.append("</complexType></element>");
    }
    Files.writeString(dir.resolve("feed.xsd"), xsd + "</choice></complexType></element></schema>");
    Random random = new Random(1);
    try (Writer xml = Files.newBufferedWriter(dir.resolve("feed.xml"))) {
      xml.write("<feed>");
      for (int row = 0; row < 100_000; row++) {
        String text = Long.toHexString(random.nextLong()).repeat(64);
        xml.write("<t" + row % 100 + " c0='" + row + "' c" + (1 + row % 29) + "='" + text + "'/>");
      }
      xml.write("</feed>");
    }

    Process loader =
        new ProcessBuilder(command).directory(dir.toFile()).redirectErrorStream(true).start();
    String output = new String(loader.getInputStream().readAllBytes(), UTF_8);

    assertThat(loader.waitFor()).as(output).isZero();
    assertThat(query("SELECT count(*) || '/' || count(DISTINCT c0) FROM 'DIR/out/*/*.parquet'"))
        .containsExactly("100000/100000");
  }

  private static String duckDbType(Field field) {
    String type =
        switch (field.type()) {
          case RECORD ->
              field.fields().stream()
                  .map(member -> member.name() + " " + duckDbType(member))
                  .collect(Collectors.joining(", ", "STRUCT(", ")"));
          case FLOAT64 -> "DOUBLE";
          case NUMERIC -> "DECIMAL(38,9)";
          case BIGNUMERIC -> "DECIMAL(38,18)";
          case TIMESTAMP -> "TIMESTAMPTZ";
          default -> field.type().name();
        };
    return field.mode() == Mode.REPEATED ? type + "[]" : type;
  }

  private String parquet() {
    return "parquet:" + dir.resolve("out");
  }

  private List<String> names(String folder) {
    return new LocalFolder(dir.resolve(folder)).list();
  }

  private Path schema(List<Field> fields) throws IOException {
    return Files.writeString(dir.resolve("t.json"), SchemaJson.write(new TableSchema(fields)));
  }

  private Run load(String to, List<Field> fields, String rows, Object... more) throws IOException {
    Path input = Files.writeString(dir.resolve("in.json"), rows);
    return Run.of(
        "load",
        "--schema",
        schema(fields),
        "--input-format=json",
        "--to",
        to,
        List.of(more),
        input);
  }

  private List<String> query(String sql) throws SQLException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    List<String> values = new ArrayList<>();
    try (Connection connection =
            DriverManager.getConnection("jdbc:duckdb:" + dir.resolve("db.duckdb"), offline);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql.replace("DIR", dir.toString()))) {
      while (result.next()) {
        values.add(result.getString(1));
      }
    }
    return values;
  }
}
