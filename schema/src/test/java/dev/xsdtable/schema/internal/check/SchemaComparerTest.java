package dev.xsdtable.schema.internal.check;

import static dev.xsdtable.schema.ColumnType.INT64;
import static dev.xsdtable.schema.ColumnType.NUMERIC;
import static dev.xsdtable.schema.ColumnType.RECORD;
import static dev.xsdtable.schema.ColumnType.STRING;
import static dev.xsdtable.schema.ColumnType.TIMESTAMP;
import static dev.xsdtable.schema.Mode.NULLABLE;
import static dev.xsdtable.schema.Mode.REPEATED;
import static dev.xsdtable.schema.Mode.REQUIRED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.TypeParameters;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchemaComparerTest {
  private static final Field ID = Field.of("id", INT64, REQUIRED);

  @Test
  void matchesByNameInAnyCaseAndOrder() {
    TableSpec live = table(Field.of("NOTE", STRING, NULLABLE), Field.of("Id", INT64, NULLABLE));
    Comparison comparison =
        SchemaComparer.compare(table(ID, Field.of("note", STRING, NULLABLE)), live);
    assertThat(comparison.findings()).isEmpty();
    assertThat(comparison.changed()).isFalse();
    assertThat(comparison.merged()).isEqualTo(live.schema());
  }

  @Test
  void newColumnsGoLastAndAreRequiredOnlyInsideANewRecord() {
    Field city = Field.of("city", STRING, REQUIRED);
    Field theirs =
        new Field("theirs", STRING, NULLABLE, "Kept.", List.of(), new TypeParameters(8, 0, 0));
    Comparison comparison =
        SchemaComparer.compare(
            table(
                Field.of("bill", RECORD, REQUIRED, city),
                Field.of("ship", RECORD, NULLABLE, city, ID),
                Field.of("tag", STRING, REPEATED)),
            table(Field.of("ship", RECORD, REQUIRED, ID), theirs));
    assertThat(comparison.merged().fields())
        .containsExactly(
            Field.of("ship", RECORD, NULLABLE, ID, Field.of("city", STRING, NULLABLE)),
            theirs,
            Field.of("bill", RECORD, NULLABLE, city),
            Field.of("tag", STRING, REPEATED));
    assertThat(comparison.changed()).isTrue();
    assertThat(comparison.breaking()).isFalse();
  }

  @Test
  void aRequiredColumnThatWeDoNotFillIsBreaking() {
    assertThat(
            SchemaComparer.compare(table(ID), table(ID, Field.of("x", STRING, REQUIRED)))
                .breaking())
        .isTrue();
  }

  @Test
  void onlyASmallerScaleWouldRound() {
    TableSpec plain = table(Field.of("price", NUMERIC, NULLABLE));
    assertThat(SchemaComparer.compare(plain, price(2)).breaking()).isTrue();
    assertThat(SchemaComparer.compare(price(3), price(2)).breaking()).isTrue();
    assertThat(SchemaComparer.compare(plain, price(9)).findings()).isEmpty();
    assertThat(SchemaComparer.compare(price(2), price(2)).findings()).isEmpty();
    assertThat(SchemaComparer.compare(price(2), plain).findings()).isEmpty();
  }

  @Test
  void aLiveTablesLayoutMattersOnlyWhenTheSettingsAskForAnother() {
    TableSpec plain = table(Field.of("at", TIMESTAMP, NULLABLE));
    TableSpec daily =
        new TableSpec("t", "", plain.schema(), Partitioning.parse("at"), List.of("at"));
    TableSpec shouting =
        new TableSpec("t", "", plain.schema(), Partitioning.parse("AT"), List.of("AT"));
    assertThat(SchemaComparer.compare(plain, daily).findings()).isEmpty();
    assertThat(SchemaComparer.compare(shouting, daily).findings()).isEmpty();
    assertThat(SchemaComparer.compare(daily, plain).findings().get(0).toString())
        .startsWith(
            "[partitioning-changed] t was not partitioned by a time column and would be partitioned by at:DAY");
  }

  private static TableSpec price(int scale) {
    return table(
        new Field("price", NUMERIC, NULLABLE, "", List.of(), new TypeParameters(0, 12, scale)));
  }

  private static TableSpec table(Field... fields) {
    return new TableSpec("t", "", TableSchema.of(fields), null, List.of());
  }
}
