package dev.xsdtable.runtime.google.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.api.client.json.gson.GsonFactory;
import com.google.api.services.bigquery.model.TableFieldSchema;
import com.google.cloud.bigquery.LegacySQLTypeName;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.TypeParameters;
import dev.xsdtable.schema.internal.format.SchemaJson;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds our schema JSON to Google's own classes, which the schema module cannot see. */
class GoogleReadsSchemaJsonTest {
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "RECORD")
  void everyTypeHasTheNameThatTheClientKnows(ColumnType type) throws IOException {
    TableFieldSchema field =
        parse(TableSchema.of(Field.of("c", type, Mode.NULLABLE))).getFields().get(0);
    assertThat(LegacySQLTypeName.valueOfStrict(field.getType()).getStandardType().name())
        .isEqualTo(type.name());
  }

  @Test
  void aSchemaSurvivesTheWayThroughTheirClasses() throws IOException {
    Field price =
        new Field(
            "price",
            ColumnType.NUMERIC,
            Mode.REQUIRED,
            "In \"€\".",
            List.of(),
            new TypeParameters(0, 12, 2));
    TableSchema ours = TableSchema.of(Field.of("line", ColumnType.RECORD, Mode.REPEATED, price));

    var theirs = parse(ours);

    assertThat(theirs.getFields().get(0).getFields())
        .containsExactly(
            new TableFieldSchema()
                .setName("price")
                .setType("NUMERIC")
                .setMode("REQUIRED")
                .setDescription("In \"€\".")
                .setPrecision(12L)
                .setScale(2L));
    assertThat(SchemaJson.read(GsonFactory.getDefaultInstance().toString(theirs), "theirs.json"))
        .isEqualTo(ours);
  }

  private static com.google.api.services.bigquery.model.TableSchema parse(TableSchema schema)
      throws IOException {
    return GsonFactory.getDefaultInstance()
        .fromString(
            "{\"fields\": " + SchemaJson.write(schema) + "}",
            com.google.api.services.bigquery.model.TableSchema.class);
  }
}
