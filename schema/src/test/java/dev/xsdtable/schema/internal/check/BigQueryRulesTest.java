package dev.xsdtable.schema.internal.check;

import static dev.xsdtable.schema.internal.check.Project.element;
import static dev.xsdtable.schema.internal.check.Project.lines;
import static dev.xsdtable.schema.internal.check.Project.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.model.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BigQueryRulesTest {
  private Project project;

  @BeforeEach
  void start(@TempDir Path directory) {
    project =
        new Project(directory)
            .order(
                element("id", "int", "1"),
                element("day", "date", "1"),
                element("seen", "dateTime", "*"),
                element("weight", "double", "?"),
                record("ship", element("at", "dateTime", "1")),
                element("a", "string", "?"),
                element("b", "boolean", "?"),
                element("c", "decimal", "?"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      id       | 3 | orders.id is INT64, and --partition-by needs a DATE, DATETIME or TIMESTAMP. Choose another column, or change its type.
      day:HOUR | 4 | orders.day is a DATE, which has no hours. Partition by DAY, MONTH or YEAR.
      seen     | 5 | orders.seen is REPEATED, and --partition-by needs a top-level column with one value. Choose another column.
      ship.at  | 8 | orders.ship.at is inside a RECORD, and --partition-by needs a top-level column with one value. Copy it to one with --column NAME=ship/at, and name that.
      """)
  void whatMayPartition(String setting, int line, String message) {
    project.table.partitionBy(setting);
    assertThat(lines(project.check()))
        .containsExactly("ERROR orders.xsd:" + line + ": [partition-column] " + message);
    assertThatThrownBy(() -> Checks.requireUsable(project.mapping()))
        .isInstanceOf(FailureException.class)
        .hasMessageEndingWith(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      weight       |  6 | orders.weight is FLOAT64, by which BigQuery cannot cluster. Choose another column.
      id ID        |  3 | orders.id stands twice in --cluster-by. Name it once.
      id day a b c | 11 | orders.c is one too many: BigQuery clusters by up to 4 columns. Leave it out of --cluster-by.
      """)
  void whatMayCluster(String setting, int line, String message) {
    project.table.clusterBy(List.of(setting.split(" ", -1)));
    assertThat(lines(project.check()))
        .containsExactly("ERROR orders.xsd:" + line + ": [cluster-column] " + message);
  }

  @Test
  void aLayoutThatNamesNothingGetsTheNearestName() {
    project.table.partitionBy("dya").clusterBy(List.of("wieght"));
    assertThat(lines(project.check()))
        .containsExactly(
            "USAGE orders.xsd:2: [no-such-column] --partition-by dya: orders has no such column. Did you mean day?",
            "USAGE orders.xsd:2: [no-such-column] --cluster-by wieght: orders has no such column. Did you mean weight?");
    assertThatThrownBy(() -> Checks.requireUsable(project.mapping()))
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll("dya", "wieght");
  }

  @Test
  void names() {
    String tooLong = "x".repeat(301);
    assertThat(
            check(
                "a.b",
                List.of(
                    text("a$", 3),
                    text(tooLong, 4),
                    text("_partitionKey", 5),
                    text("größe in m", 6),
                    text("id", 7),
                    text("ID", 8))))
        .containsExactly(
            "ERROR t.xsd:1: [table-name] \"a.b\" cannot name a table. Use up to 1,024 bytes of letters, digits, underscores, dashes and spaces.",
            "ERROR t.xsd:3: [column-name] a.b.a$ is not a name that BigQuery allows. Use up to 300 letters, digits and underscores.",
            "ERROR t.xsd:4: [column-name] a.b."
                + tooLong
                + " is not a name that BigQuery allows. Use up to 300 letters, digits and underscores.",
            "ERROR t.xsd:5: [reserved-prefix] a.b._partitionKey starts with _PARTITION, which BigQuery reserves. Give the column another name.",
            "ERROR t.xsd:8: [duplicate-column] a.b.ID is the name of two columns, since BigQuery ignores letter case. Rename or exclude one.");
  }

  @Test
  void depth() {
    Column column = text("leaf", 99);
    for (int line = 15; line > 1; line--) {
      column = nested(line, List.of(column));
    }
    assertThat(check("t", List.of(column))).isEmpty();
    assertThat(check("t", List.of(nested(1, List.of(column)))))
        .containsExactly(
            "ERROR t.xsd:15: [too-deep] t"
                + ".n".repeat(15)
                + " has columns below BigQuery's 15 levels. Hold it as JSON, or exclude it.");
  }

  @Test
  void widthCountsRecordsToo() {
    List<Column> most = IntStream.range(0, 10_000).mapToObj(i -> text("c" + i, 2)).toList();
    assertThat(check("t", most)).isEmpty();
    assertThat(check("t", List.of(nested(2, most))))
        .containsExactly(
            "ERROR t.xsd:1: [too-wide] t has 10001 columns, and BigQuery allows 10000. Lower --max-columns, or exclude what you do not need.");
  }

  @Test
  void tablesAndRecordsNeedColumns() {
    assertThat(check("t", List.of()))
        .containsExactly(
            "ERROR t.xsd:1: [no-columns] t has no columns. Choose a row element that has content, or exclude less.");
    assertThat(check("t", List.of(nested(2, List.of()))))
        .containsExactly(
            "ERROR t.xsd:2: [no-columns] t.n is a RECORD with no columns, which BigQuery refuses. Exclude it whole.");
  }

  private static List<String> check(String table, List<Column> columns) {
    return lines(
        BigQueryRules.check(
            new TableMapping(
                table,
                "",
                RowPath.ANY_ROOT,
                Shape.of("T", columns),
                null,
                List.of(),
                new Location("t.xsd", 1, 1))));
  }

  private static Column text(String name, int line) {
    return column(name, new Content.Value(ValueType.of(ColumnType.STRING)), line);
  }

  private static Column nested(int line, List<Column> columns) {
    return column("n", new Content.Nested(Shape.of("N", columns)), line);
  }

  private static Column column(String name, Content content, int line) {
    return Column.builder(name, Source.ELEMENT, content)
        .location(new Location("t.xsd", line, 1))
        .build();
  }
}
