package dev.xsdtable.schema.internal.follow;

import static dev.xsdtable.schema.internal.check.Project.element;
import static dev.xsdtable.schema.internal.check.Project.lines;
import static dev.xsdtable.schema.internal.check.Project.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.check.Project;
import dev.xsdtable.schema.internal.format.Sql;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.RowPath;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaFollowerTest {
  private Project project;

  @BeforeEach
  void start(@TempDir Path directory) {
    project = new Project(directory);
  }

  @Test
  void theTablesNamesTypesModesAndOrderWin() {
    project
        .order(
            element("order-id", "int", "1"),
            element("price", "decimal", "?"),
            element("tag", "string", "?"),
            record("ship", element("at", "dateTime", "1")),
            record("extra", element("x", "int", "1")),
            record("raw", element("x", "int", "1")))
        .follow(
            """
            [{'name': 'SHIP', 'type': 'RECORD', 'fields': [{'name': 'At', 'type': 'DATETIME'}]},
             {'name': 'Order_ID', 'type': 'STRING'},
             {'name': 'price', 'type': 'NUMERIC', 'mode': 'REQUIRED', 'precision': 9, 'scale': 2},
             {'name': 'tag', 'type': 'STRING', 'mode': 'REPEATED'},
             {'name': 'extra', 'type': 'JSON'}, {'name': 'raw', 'type': 'STRING'}]""");
    assertThat(columns())
        .containsExactly(
            "SHIP RECORD NULLABLE ELEMENT ship",
            "SHIP.At DATETIME NULLABLE ELEMENT ship/at",
            "Order_ID STRING NULLABLE ELEMENT order-id",
            "price NUMERIC(9, 2) REQUIRED ELEMENT price",
            "tag STRING REPEATED ELEMENT tag",
            "extra JSON NULLABLE ELEMENT extra",
            "raw STRING NULLABLE ELEMENT raw");
    assertThat(project.check()).extracting(Finding::rule).containsExactly("decimal-narrowed");
  }

  @Test
  void reportsWhatHasNoCounterpart() {
    project
        .order(
            element("id", "int", "1"),
            element("note", "string", "?"),
            record("ship", element("via", "int", "1")))
        .follow(
            "[{'name': 'id', 'type': 'INT64'}, {'name': 'ship', 'type': 'DATE'}, {'name': 'old', 'type': 'RANGE'}]");
    assertThat(lines(project.check()))
        .containsExactly(
            "ERROR orders.xsd:5: [column-cannot-hold] orders.ship is NULLABLE DATE in the existing table, which cannot hold what would be REQUIRED RECORD. Change the column, or exclude the XML.",
            "WARNING orders.xsd:2: [column-not-filled] orders.old is in the existing table, but nothing fills it. New rows leave it empty.",
            "WARNING orders.xsd:2: [xml-without-column] orders has no column for note, so records that hold such XML are rejected. Add columns, exclude the XML, or set --unknown to keep or ignore.");
  }

  @Test
  void aRecursiveTypeIsFollowedAsDeepAsTheTableGoes() {
    project
        .xsd(
            """
            <xs:element name='Order' type='Part'/>
            <xs:complexType name='Part'>
              <xs:sequence><xs:element name='part' type='Part' minOccurs='0'/></xs:sequence>
              <xs:attribute name='n' type='xs:int'/>
            </xs:complexType>""")
        .follow(
            "[{'name': 'part', 'type': 'RECORD', 'fields': [{'name': 'part', 'type': 'RECORD', 'fields': [{'name': 'n', 'type': 'INT64'}]}]}]");
    assertThat(columns()).endsWith("part.part.n INT64 NULLABLE ATTRIBUTE part/part/@n");
  }

  @Test
  void withoutAnXsdTheNamesSayWhatIsAnAttributeAndWhatIsText() {
    project.settings.attributePrefix("_").valueTag("_VALUE");
    project.follow(
        """
        [{'name': '_id', 'type': 'INT64'},
         {'name': 'price', 'type': 'RECORD', 'fields': [
           {'name': '_VALUE', 'type': 'NUMERIC'}, {'name': '_currency', 'type': 'STRING'}]}]""");
    assertThat(columns())
        .containsExactly(
            "_id INT64 NULLABLE ATTRIBUTE @id",
            "price RECORD NULLABLE ELEMENT price",
            "price._VALUE NUMERIC NULLABLE TEXT price/text()",
            "price._currency STRING NULLABLE ATTRIBUTE price/@currency");
    assertThat(project.mapping().options().looseNames()).isTrue();
  }

  @Test
  void whatTheSettingsAskForComesLastAndIsAddedIfMissing() {
    project
        .settings
        .provenance(true)
        .reading(ReadOptions.builder().unknown(ReadOptions.Unknown.KEEP).build());
    project.table.contexts(List.of("Feed/@sent"));
    project.follow(
        "[{'name': '_unknown', 'type': 'STRING'}, {'name': 'sent', 'type': 'DATE'}, {'name': 'id', 'type': 'INT64'}]");
    assertThat(columns())
        .containsExactly(
            "id INT64 NULLABLE ELEMENT id",
            "sent DATE NULLABLE CONTEXT_ATTRIBUTE /Feed/@sent",
            "_file STRING NULLABLE FILE",
            "_line INT64 NULLABLE LINE",
            "_loaded_at TIMESTAMP NULLABLE LOADED_AT",
            "_unknown STRING NULLABLE UNKNOWN");
  }

  @Test
  void aTableResourceGivesTheNameAndLayoutUnlessTheSettingsDo() {
    project.table.name(null).row(null);
    project.follow(
        """
        {'tableReference': {'tableId': 'events'}, 'timePartitioning': {'type': 'DAY', 'field': 'at'},
         'schema': {'fields': [{'name': 'at', 'type': 'TIMESTAMP'}]}}""");
    assertThat(project.table().name()).isEqualTo("events");
    assertThat(project.table().path()).isEqualTo(RowPath.ANY_ROOT);
    assertThat(project.table().partitioning()).isEqualTo(Partitioning.parse("at"));
    project.table.row("Log/LogEntry").partitionBy("at:YEAR");
    assertThat(project.table().name()).isEqualTo("log_entry");
    assertThat(project.table().partitioning()).isEqualTo(Partitioning.parse("at:YEAR"));
  }

  @Test
  void settingsThatCannotWorkWithoutAnXsdAreRefused() {
    project.follow("[{'name': 'sent', 'type': 'DATE'}]").table.contexts(List.of("Feed/@snet"));
    assertThat(lines(project.check()))
        .containsExactly(
            "USAGE live.json: [bad-setting] context Feed/@snet: orders has no column for it. Did you mean sent?");
    project.table.types(List.of("sent=STRING"));
    assertThatThrownBy(project::mapping)
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("alone decides the types");
    project.settings.reading(ReadOptions.builder().validate(true).build());
    assertThatThrownBy(project::mapping).hasMessage("validate needs an XSD to validate against");
  }

  private List<String> columns() {
    return PlacedColumn.allOf(project.table()).stream()
        .map(
            c ->
                String.join(
                        " ",
                        c.path(),
                        Sql.scalarType(c.column().toField()),
                        c.column().mode().name(),
                        c.column().source().name(),
                        c.xmlPath())
                    .strip())
        .toList();
  }
}
