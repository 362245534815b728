package dev.xsdtable.analyzer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.google.zetasql.StructType;
import com.google.zetasql.Type;
import com.google.zetasql.ZetaSQLOptions.ProductMode;
import com.google.zetasql.resolvedast.ResolvedNodes.ResolvedColumnAnnotations;
import com.google.zetasql.resolvedast.ResolvedNodes.ResolvedColumnDefinition;
import com.google.zetasql.resolvedast.ResolvedNodes.ResolvedCreateTableStmt;
import com.google.zetasql.resolvedast.ResolvedNodes.ResolvedLiteral;
import com.google.zetasql.resolvedast.ResolvedNodes.ResolvedOption;
import com.google.zetasql.resolvedast.ResolvedNodes.ResolvedStatement;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.check.Checks;
import dev.xsdtable.schema.internal.check.Migration;
import dev.xsdtable.schema.internal.format.BaselineFile;
import dev.xsdtable.schema.internal.format.Sql;
import dev.xsdtable.schema.internal.format.SqlDdl;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Google's analyzer accepts our statements, and reads each table as the one that we meant. */
@Tag("slow")
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class AnalyzerTest {
  private static final String CORPUS = "xsdtable.corpus";

  private static final String RESERVED_WORDS =
      """
      all and any array as asc assert_rows_modified at between by case cast collate contains create
      cross cube current default define desc distinct else end enum escape except exclude exists
      extract false fetch following for from full graph_table group grouping groups hash having if
      ignore in inner intersect interval into is join lateral left like limit lookup merge natural
      new no not null nulls of on or order outer over partition preceding proto qualify range
      recursive respect right rollup rows select set some struct tablesample then to treat true
      unbounded union unnest using when where window with within
      """;

  private static final String HOSTILE =
      "a\"); DROP TABLE t; -- `b` ''' \"\"\" \\\" \\x \\u12 /* # @p ? é😀 \u007f\u0085\u2028 \\";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          CREATE TABLE u (order INT64)                          | Syntax error
          CREATE TABLE u (a INT32)                              | Type not found
          CREATE TABLE u (a INT64, A INT64)                     | Duplicate column name
          CREATE TABLE u (a INT64) PARTITION BY DATE_TRUNC(a, DAY) | No matching signature
          CREATE TABLE u (a INT64) OPTIONS (description = "\\x") | Illegal escape sequence
          ALTER TABLE u ADD COLUMN a INT64                      | Table not found
          ALTER TABLE t ALTER COLUMN gone DROP NOT NULL         | not found
          ALTER TABLE t ALTER COLUMN id SET DATA TYPE DATE      | assignable
          ALTER TABLE t RENAME COLUMN id TO day                 | already exists
          DELETE FROM t WHERE day = 1                           | No matching signature
          """)
  void refusesWhatIsWrong(String statement, String reason) {
    Analyzer analyzer = new Analyzer();
    analyzer.accept("CREATE TABLE t (id INT64, day DATE); DELETE FROM t WHERE id = 1");

    assertThatThrownBy(() -> analyzer.accept(statement))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(reason);
  }

  @Test
  void reservedWordsThroughEveryKindOfChange() throws IOException {
    List<String> words = List.of(RESERVED_WORDS.strip().split("\\s+", -1));
    List<String> kinds =
        List.of(
            "type='xs:int'",
            "type='xs:int' minOccurs='0'",
            "type='xs:decimal'",
            "type='xs:double'",
            "type='xs:string' maxOccurs='2'",
            "type='inner'");
    List<TableMapping> versions = new ArrayList<>();
    versions.add(table(called("select"), element("id", "type='xs:date'")));
    for (String kind : kinds) {
      String columns = words.stream().map(word -> element(word, kind)).collect(joining());
      versions.add(table(called("select"), columns));
    }

    StringBuilder scripts = new StringBuilder();
    for (TableMapping before : versions) {
      versions.forEach(after -> scripts.append(migrate(before, after)));
    }

    assertThat(scripts)
        .contains("ADD COLUMN", "DROP NOT NULL", "TYPE BIGNUMERIC", "TYPE FLOAT64")
        .contains("RENAME COLUMN", "DROP COLUMN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"order", "my table", "a--b", "2024", "étudiant-01", "ग्राहक"})
  void hostileNamesAndDescriptions(String name) throws IOException {
    String columns =
        Stream.of("a.b", "a--b", "größe", "_", "名前", "x-ray")
            .map(column -> element(column, "type='inner'"))
            .collect(joining());
    TableMapping before = table(called(name), element("from", "type='xs:date'"));
    TableMapping after = table(called(name), columns + element("to", "type='xs:date'"));

    assertThat(after.spec().schema().fields().get(0).description()).contains("DROP TABLE", "😀");
    assertThat(migrate(before, after)).contains("DROP TABLE", "RENAME COLUMN `from` TO `to`");
    assertThat(migrate(after, before)).contains("DROP COLUMN");
  }

  @Test
  void anyNameStaysOneName() {
    String name = HOSTILE + "\0\r\n\t";
    String script =
        "%s\nCREATE TABLE t (%s INT64)".formatted(Sql.comment(name + "x"), Sql.name(name));

    ResolvedCreateTableStmt table = (ResolvedCreateTableStmt) new Analyzer().accept(script).get(0);

    assertThat(table.getColumnDefinitionList())
        .extracting(ResolvedColumnDefinition::getName)
        .containsExactly(name);
  }

  @ParameterizedTest
  @CsvSource({
    "date, DAY",
    "date, MONTH",
    "date, YEAR",
    "dateTime, HOUR",
    "dateTime, DAY",
    "dateTime, MONTH",
    "dateTime, YEAR"
  })
  void partitioningAndClustering(String type, String unit) throws IOException {
    String columns = element("at", "type='xs:" + type + "'") + element("by", "type='xs:int'");
    TableMapping laidOut =
        table(called("t").partitionBy("at:" + unit).clusterBy(List.of("by", "at")), columns);

    assertThat(create(new Analyzer(), laidOut).getPartitionByList()).hasSize(1);
    assertThat(migrate(table(called("t"), columns), laidOut)).contains("AS SELECT");
  }

  @Test
  void everyTypeOfAFollowedTable() throws IOException {
    Path schema =
        Files.writeString(
            dir.resolve("t.json"),
            """
            [{"name": "a", "type": "NUMERIC", "precision": 12, "scale": 2, "mode": "REQUIRED"},
             {"name": "b", "type": "BIGNUMERIC", "precision": 40, "scale": 20},
             {"name": "c", "type": "STRING", "maxLength": 5, "mode": "REPEATED"},
             {"name": "d", "type": "BYTES", "maxLength": 5, "description": "\\u0000\\r\\n\\t"},
             {"name": "e", "type": "DATETIME"}, {"name": "f", "type": "TIME"},
             {"name": "g", "type": "GEOGRAPHY"}, {"name": "h", "type": "INTERVAL"},
             {"name": "i", "type": "JSON"}, {"name": "j", "type": "BOOLEAN"}]
            """);
    TableSettings followed = called("t").schema(schema).partitionBy("e:HOUR").build();
    TableMapping before = map(MappingSettings.builder(), followed);

    assertThat(migrate(before, table(called("t"), element("a", "type='xs:decimal'"))))
        .contains("SET DATA TYPE");
  }

  static Stream<Named<JsonNode>> families() throws IOException {
    return new JsonMapper()
        .readTree(inCorpus("corpus.json").toFile())
        .valueStream()
        .map(family -> named(family.get("name").asText(), family));
  }

  /** A table of records and one of documents share few columns, so each migration has many. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("families")
  @EnabledIfSystemProperty(named = CORPUS, matches = ".+")
  void theCorpus(JsonNode family) {
    MappingSettings.Builder settings =
        MappingSettings.builder()
            .xsds(List.of(inCorpus(family.get("xsd").asText()).toString()))
            .catalogs(
                Stream.ofNullable(family.path("catalog").textValue())
                    .map(AnalyzerTest::inCorpus)
                    .toList());
    String row = family.get("row").asText();
    TableMapping records = map(settings, called("t").row(row).build());
    TableMapping documents =
        map(settings, called("t").row(row.substring(0, row.indexOf('/'))).build());

    assertThat(migrate(records, documents)).contains("ADD COLUMN");
    assertThat(migrate(documents, records)).contains("ADD COLUMN");
  }

  private static Path inCorpus(String path) {
    return Path.of(System.getProperty(CORPUS)).resolve(path).toAbsolutePath();
  }

  /** Analyzes a table's DDL, then its migration, also with the suggestions taken; returns that. */
  private static String migrate(TableMapping before, TableMapping after) {
    List<String> lines =
        Migration.statements(after, BaselineFile.read(BaselineFile.write(before), "baseline"));
    String taken =
        lines.stream()
            .map(line -> line.replaceFirst("^-- (?=ALTER TABLE|CREATE TABLE| )", ""))
            .collect(joining("\n"));
    Analyzer analyzer = new Analyzer();
    create(analyzer, before);
    for (String script : List.of(String.join("\n", lines), taken)) {
      long statements =
          script.lines().filter(line -> line.matches("(?s)(ALTER|CREATE) .*")).count();
      if (statements > 0) {
        assertThat(analyzer.accept(script)).hasSize(Math.toIntExact(statements));
      }
    }
    return taken;
  }

  private static ResolvedCreateTableStmt create(Analyzer analyzer, TableMapping table) {
    List<ResolvedStatement> statements = analyzer.accept(SqlDdl.write(table));
    assertThat(statements).hasSize(1);
    ResolvedCreateTableStmt created = (ResolvedCreateTableStmt) statements.get(0);
    assertThat(created.getNamePath()).containsExactly(table.name());
    assertThat(description(created.getOptionList())).isEqualTo(table.description());
    assertThat(created.getColumnDefinitionList())
        .zipSatisfy(
            table.spec().schema().fields(),
            (read, meant) ->
                assertSame(meant, read.getName(), read.getType(), read.getAnnotations()));
    return created;
  }

  /** The analyzer leaves out annotations that say nothing. */
  private static void assertSame(
      Field meant, String name, Type type, ResolvedColumnAnnotations annotations) {
    assertThat(name).isEqualTo(meant.name());
    assertThat(type.isArray()).as(name).isEqualTo(meant.mode() == Mode.REPEATED);
    assertThat(annotations != null && annotations.getNotNull())
        .as(name)
        .isEqualTo(meant.mode() == Mode.REQUIRED);
    assertThat(annotations == null ? "" : description(annotations.getOptionList()))
        .isEqualTo(meant.description());
    Type item = type.isArray() ? type.asArray().getElementType() : type;
    if (meant.type() != ColumnType.RECORD) {
      assertThat(item.typeName(ProductMode.PRODUCT_EXTERNAL)).isEqualTo(meant.type().name());
      return;
    }
    StructType struct = item.asStruct();
    ResolvedColumnAnnotations own = type.isArray() ? child(annotations, 0) : annotations;
    assertThat(struct.getFieldCount()).as(name).isEqualTo(meant.fields().size());
    for (int i = 0; i < struct.getFieldCount(); i++) {
      StructType.StructField field = struct.getField(i);
      assertSame(meant.fields().get(i), field.getName(), field.getType(), child(own, i));
    }
  }

  private static ResolvedColumnAnnotations child(ResolvedColumnAnnotations parent, int index) {
    return parent == null || index >= parent.getChildList().size()
        ? null
        : parent.getChildList().get(index);
  }

  private static String description(List<ResolvedOption> options) {
    return options.stream()
        .map(option -> ((ResolvedLiteral) option.getValue()).getValue().getStringValue())
        .collect(joining());
  }

  private static TableSettings.Builder called(String table) {
    return TableSettings.builder().name(table).row("r");
  }

  /** Declares an element, with a hostile description. */
  private static String element(String name, String attributes) {
    return "<xs:element name='%s' %s>%s</xs:element>".formatted(name, attributes, documentation());
  }

  private static String documentation() {
    return "<xs:annotation><xs:documentation>" + HOSTILE + "</xs:documentation></xs:annotation>";
  }

  /** Maps rows with these children. Their type {@code inner} holds itself, and so has JSON. */
  private TableMapping table(TableSettings.Builder table, String children) throws IOException {
    Path xsd =
        Files.writeString(
            dir.resolve("r.xsd"),
            """
            <xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>
              <xs:complexType name='inner'><xs:sequence>%s%s</xs:sequence></xs:complexType>
              <xs:element name='r'>%s
                <xs:complexType><xs:sequence>%s</xs:sequence></xs:complexType>
              </xs:element>
            </xs:schema>
            """
                .formatted(
                    element("where", "type='xs:int'"),
                    element("struct", "type='inner' minOccurs='0'"),
                    documentation(),
                    children));
    return map(MappingSettings.builder().xsds(List.of(xsd.toString())), table.build());
  }

  private static TableMapping map(MappingSettings.Builder settings, TableSettings table) {
    Mapping mapping = Mappings.build(settings.tables(List.of(table)).build());
    Checks.requireUsable(mapping);
    return mapping.tables().get(0);
  }
}
