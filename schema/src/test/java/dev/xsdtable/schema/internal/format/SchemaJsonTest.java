package dev.xsdtable.schema.internal.format;

import static dev.xsdtable.schema.ColumnType.INT64;
import static dev.xsdtable.schema.ColumnType.NUMERIC;
import static dev.xsdtable.schema.ColumnType.RECORD;
import static dev.xsdtable.schema.Mode.NULLABLE;
import static dev.xsdtable.schema.Mode.REPEATED;
import static dev.xsdtable.schema.Mode.REQUIRED;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.TypeParameters;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaJsonTest {
  private static final String COLUMNS =
      """
      [{"name": "line", "type": "struct", "mode": "repeated", "description": null,
        "fields": [{"name": "qty", "type": "INTEGER", "policyTags": {"names": []},},]},]""";
  private static final TableSchema SCHEMA =
      TableSchema.of(Field.of("line", RECORD, REPEATED, Field.of("qty", INT64, NULLABLE)));

  @Test
  void writesWhatItReads() {
    TableSchema schema =
        TableSchema.of(
            new Field(
                "price",
                NUMERIC,
                REQUIRED,
                "A \"net\"\nprice\\",
                List.of(),
                new TypeParameters(0, 12, 2)),
            SCHEMA.fields().get(0));
    String json = SchemaJson.write(schema);
    assertThat(json)
        .isEqualTo(
            """
            [
              {
                "name": "price",
                "type": "NUMERIC",
                "mode": "REQUIRED",
                "precision": "12",
                "scale": "2",
                "description": "A \\"net\\"\\nprice\\\\"
              },
              {
                "name": "line",
                "type": "RECORD",
                "mode": "REPEATED",
                "fields": [
                  {
                    "name": "qty",
                    "type": "INTEGER",
                    "mode": "NULLABLE"
                  }
                ]
              }
            ]
            """);
    assertThat(SchemaJson.read(json, "s.json")).isEqualTo(schema);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s",
        "\uFEFF%s",
        "{\"fields\": %s}",
        "{\"BigQuery Schema\": %s,}",
        "{\"schema\": {\"fields\": %s}}"
      })
  void readsEveryShapeWithTrailingCommas(String shape) {
    assertThat(SchemaJson.read(shape.replace("%s", COLUMNS), "s.json")).isEqualTo(SCHEMA);
  }

  @Test
  void onlyATableResourceHasALayout() {
    String resource =
        """
        {"kind": "bigquery#table", "type": "TABLE", "description": "All orders.",
         "tableReference": {"projectId": "p", "datasetId": "d", "tableId": "orders"},
         "timePartitioning": {"type": "MONTH", "field": "at"}, "clustering": {"fields": ["a", "b"]},
         "schema": {"fields": %s}}"""
            .formatted(COLUMNS);
    assertThat(SchemaJson.readTable(resource, "s.json"))
        .isEqualTo(
            new ExistingTable(
                new TableSpec(
                    "orders",
                    "All orders.",
                    SCHEMA,
                    Partitioning.parse("at:MONTH"),
                    List.of("a", "b")),
                true));
    assertThat(SchemaJson.readTable(COLUMNS, "s.json").hasLayout()).isFalse();
  }

  @Test
  void readsFilesAsPowerShellWritesThem(@TempDir Path directory) throws IOException {
    Files.writeString(directory.resolve("s.json"), "\uFEFF" + COLUMNS, UTF_16LE);
    assertThat(SchemaJson.readTable(Path.of("s.json"), directory).spec().schema())
        .isEqualTo(SCHEMA);
    assertThatThrownBy(() -> SchemaJson.readTable(Path.of("t.json"), directory))
        .hasMessage("t.json: no such file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``                                    | s.json: the file is empty
      []                                    | s.json:1:1: the schema has no columns
      [{'name': 'a'                         | s.json:1:14: not valid JSON: the file ends too early
      <xs:schema/>                          | s.json:1:1: not valid JSON: Unexpected character ('<'
      [] []                                 | s.json:1:4: more follows the end of the JSON value
      {'columns': []}                       | s.json:1:1: not a BigQuery schema: expected an array of columns
      {'fields': 3}                         | s.json:1:12: expected an array here
      ['a']                                 | s.json:1:2: expected a column, such as
      [{'name': 'a'}]                       | s.json:1:2: a has no "type"
      [{'name': 'a', 'type': 'TEXT'}]       | s.json:1:24: a has the type "TEXT", which is none of [STRING,
      [{'name': 'a', 'type': 'RECORD'}]     | s.json:1:2: the RECORD a has no "fields"
      [{'name': 'a', 'type': 'DATE', 'mode': 'LIST'}]      | s.json:1:40: a has the mode "LIST", which is none of [NULLABLE, REQUIRED, REPEATED]
      [{'name': 'a', 'type': 'STRING', 'maxLength': 'x'}]  | s.json:1:47: "maxLength" must be a whole number, not x
      [{'name': 'a', 'type': 'NUMERIC', 'scale': 2}]       | s.json:1:2: a has precision 0 and scale 2
      [{'name': 'a', 'type': 'DATE'}, {'name': 'A', 'type': 'DATE'}] | s.json:1:33: the column A stands twice
      """)
  void saysWhereAFileIsWrong(String json, String message) {
    assertThatThrownBy(() -> SchemaJson.read(json.replace('\'', '"'), "s.json"))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith(message);
  }
}
