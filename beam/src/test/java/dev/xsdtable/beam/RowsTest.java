package dev.xsdtable.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.beam.Shop.Exit;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Beam rows: their schema, and their way in and out. */
@ExtendWith(LocalCloudExtension.class)
class RowsTest {
  private static final String SCHEMA =
      """
      {"BigQuery Schema": [
        {"name": "id", "type": "INTEGER", "mode": "REQUIRED", "description": "The key"},
        {"name": "at", "type": "TIMESTAMP"},
        {"name": "wall", "type": "DATETIME"},
        {"name": "day", "type": "DATE"},
        {"name": "time", "type": "TIME"},
        {"name": "price", "type": "NUMERIC"},
        {"name": "huge", "type": "BIGNUMERIC"},
        {"name": "ratio", "type": "FLOAT"},
        {"name": "flag", "type": "BOOLEAN"},
        {"name": "blob", "type": "BYTES"},
        {"name": "extra", "type": "JSON"},
        {"name": "parts", "type": "STRUCT", "mode": "REPEATED", "fields": [
          {"name": "tags", "type": "STRING", "mode": "REPEATED"}]},
      ]}
      """;
  private static final String HUGE =
      "12345678901234567890123456789012345678.12345678901234567890123456789012345678";
  private static final String LINES =
      """
      {"id": 1, "at": "1969-12-31T23:59:59.999999Z", "wall": "0001-01-01T00:00:00.000001",\
       "day": "9999-12-31", "time": "23:59:59.999999", "price": "0.000000001", "huge": "%s",\
       "ratio": "-Infinity", "flag": false, "blob": "AP8=", "extra": {"a": [1]},\
       "parts": [{"tags": ["", " é "]}, {}]}
      {"id": 2}
      {"id": "two"}
      """
          .formatted(HUGE);

  private LocalCloud cloud;
  private Shop shop;
  private String json;

  @BeforeEach
  void open(LocalCloud cloud, @TempDir Path dir) throws IOException {
    this.cloud = cloud;
    shop = new Shop(cloud);
    json = "--input-format json --schema " + Files.writeString(dir.resolve("things.json"), SCHEMA);
  }

  @Test
  void aSchemaKeepsModesDescriptionsAndNesting() {
    Schema schema = BeamSchemas.fromJson(SCHEMA);

    assertThat(schema.getField("id"))
        .isEqualTo(Schema.Field.of("id", FieldType.INT64).withDescription("The key"));
    assertThat(schema.getField("at").getType())
        .isEqualTo(FieldType.logicalType(SqlTypes.TIMESTAMP).withNullable(true));
    assertThat(schema.getField("parts").getType())
        .isEqualTo(
            FieldType.array(
                FieldType.row(Schema.builder().addArrayField("tags", FieldType.STRING).build())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "{\"fields\": %s}", "{\"schema\": {\"fields\": %s}}"})
  void everyShapeOfSchemaFileIsRead(String shape) {
    assertThat(BeamSchemas.fromJson(shape.formatted("[{\"name\": \"n\", \"type\": \"numeric\"},]")))
        .isEqualTo(Schema.builder().addNullableField("n", FieldType.DECIMAL).build());
  }

  @Test
  void jsonLinesPassThroughBeamRowsWithEveryValueExact() {
    shop.put("things.json", LINES);
    XsdTableIO io =
        XsdTableIO.fromArgs(shop.args(json + " gs://b/in/ --to p:beam --dead-letter gs://b/bad"));
    Pipeline pipeline = Pipeline.create(io.pipelineOptions());

    Records<Row> read = pipeline.apply(io.readRows());
    PCollection<Row> shuffled = read.get().apply(Reshuffle.viaRandomKey());
    PCollection<Row> counts =
        shuffled.apply(io.writeRows("things").withDeadLetters(read.deadLetters()).withShards(2));

    assertThat(read.get().getSchema()).isEqualTo(BeamSchemas.fromJson(SCHEMA));
    PAssert.that(shuffled)
        .satisfies(
            rows -> {
              assertThat(rows)
                  .extracting(
                      row -> Arrays.<Object>asList(row.getValue("at"), row.getValue("huge")))
                  .containsExactlyInAnyOrder(
                      List.of(Instant.EPOCH.minusNanos(1000), new BigDecimal(HUGE)),
                      Arrays.asList(null, null));
              return null;
            });
    PAssert.that(counts)
        .containsInAnyOrder(
            Row.withSchema(counts.getSchema()).addValues("things", 3L, 2L, 1L, 0L).build());
    assertThat(run(io, pipeline).err()).contains("1 file loaded", "things: 2 rows, 1 rejected");

    shop.plain(json + " gs://b/in/ --to p:plain --dead-letter gs://b/plain");
    assertThat(cloud.table("p:beam.things").rows())
        .containsExactlyInAnyOrderElementsOf(cloud.table("p:plain.things").rows());
    assertThat(shop.lines("gs://b/bad/")).hasSize(1).isEqualTo(shop.lines("gs://b/plain/"));
  }

  @Test
  void aReadGivesEachTableAndCountsItsRecords() {
    shop.put("small.xml", Shop.withBadOrder(Shop.document(0, 3), 2));
    shop.put("large.xml", Shop.document(3, 1000));
    XsdTableIO io = XsdTableIO.fromArgs(shop.args(Shop.TABLES + " gs://b/in/ --task-bytes 100000"));
    Pipeline pipeline = Pipeline.create(io.pipelineOptions());

    Records<Row> read = pipeline.apply(io.readRows());

    PAssert.that(field(read.get("customers"), "CustomerID")).containsInAnyOrder("C0", "C3");
    PAssert.that(field(read.get("orders"), "OrderID"))
        .containsInAnyOrder(
            Shop.ids(0, 1003).stream().filter(id -> id != 2).map(String::valueOf).toList());
    PAssert.that(field(read.deadLetters(), "line")).containsInAnyOrder("8");
    assertThatThrownBy(read::get).hasMessage("name one of the tables [customers, orders]");
    assertThat(pipeline.run().metrics().allMetrics().getCounters())
        .extracting(counter -> counter.getName().getName() + "=" + counter.getCommitted())
        .contains("filesLoaded=2", "recordsRead:orders=1003", "badRecords:orders=1");
  }

  @Test
  void aWriteHasOneStreamForEachShardAndKeepsRefusedRows() {
    cloud.faults().rejectRows(row -> row.get("id").equals(7L));

    Exit exit = write(" --dead-letter gs://b/bad", FieldType.INT32, Shop.ids(0, 200));

    assertThat(exit.err()).contains("things: 199 rows, 1 rejected");
    assertThat(cloud.table("p:beam.things").rowCount()).isEqualTo(199);
    assertThat(cloud.counters().streamsCreated()).isEqualTo(3);
    assertThat(shop.lines("gs://b/bad/")).singleElement().asString().contains("{\\\"id\\\":7}");
  }

  @Test
  void withoutAFolderForItARefusedRowFailsTheWrite() {
    cloud.faults().rejectRows(row -> row.get("id").equals(7L));

    assertThat(write("", FieldType.INT32, Shop.ids(0, 20)).status()).isEqualTo(1);
    assertThat(cloud.table("p:beam.things").rowCount()).isZero();
  }

  @Test
  void anElementThatDoesNotFitFailsTheWrite() {
    Exit exit = write("", FieldType.STRING, List.of("1", "4,50"));

    assertThat(exit.err()).contains("An element cannot be a row: things.ID: \"4,50\"");
    assertThat(exit.status()).isEqualTo(1);
    assertThat(cloud.table("p:beam.things").rowCount()).isZero();
  }

  @Test
  void anEmptyCollectionCanReplaceATable() {
    shop.put("things.json", "{\"id\": 1}");
    shop.plain(json + " gs://b/in/ --to p:beam");

    assertThat(write(" --replace --temp-location gs://b/tmp", FieldType.INT32, List.of()).status())
        .isZero();
    assertThat(cloud.table("p:beam.things").rowCount()).isZero();
  }

  @Test
  void aSchemaThatDoesNotFitIsRefusedBeforeTheJob() {
    assertThatThrownBy(() -> write("", Schema.builder().addInt64Field("idd").build(), List.of()))
        .hasMessageContaining("things.idd: the rows have this field, but the table has no column");
    assertThatThrownBy(() -> write("", Schema.builder().addBooleanField("flag").build(), List.of()))
        .hasMessageContaining("things.id: the column is REQUIRED");
    assertThatThrownBy(() -> write("", FieldType.array(FieldType.INT64), List.of()))
        .hasMessageContaining("cannot fill a REQUIRED INT64");
    assertThatThrownBy(() -> write(" --bookmarks gs://b/marks", FieldType.INT64, List.of()))
        .hasMessageContaining("use load()");
    assertThat(cloud.hasTable("p:beam.things")).isFalse();
  }

  private Exit write(String flags, FieldType type, List<?> ids) {
    return write(flags, Schema.of(Schema.Field.of("ID", type)), ids);
  }

  private Exit write(String flags, Schema schema, List<?> values) {
    XsdTableIO io = XsdTableIO.fromArgs(shop.args(json + " --to p:beam" + flags));
    Pipeline pipeline = Pipeline.create(io.pipelineOptions());
    List<Row> rows =
        values.stream().map(value -> Row.withSchema(schema).addValue(value).build()).toList();
    pipeline
        .apply(Create.of(rows).withRowSchema(schema))
        .apply(io.writeRows("things").withShards(3));
    return run(io, pipeline);
  }

  private static Exit run(XsdTableIO io, Pipeline pipeline) {
    return Shop.capture(err -> io.run(pipeline, err));
  }

  private static PCollection<String> field(PCollection<Row> rows, String name) {
    return rows.apply(
        name,
        MapElements.into(TypeDescriptors.strings())
            .via(row -> row.<Object>getValue(name).toString()));
  }
}
