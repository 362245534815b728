package dev.xsdtable.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.client.http.ByteArrayContent;
import com.google.api.client.http.GenericUrl;
import com.google.api.client.http.HttpRequest;
import com.google.api.client.http.javanet.NetHttpTransport;
import com.google.cloud.bigquery.BigQuery;
import com.google.cloud.bigquery.Clustering;
import com.google.cloud.bigquery.DatasetInfo;
import com.google.cloud.bigquery.Field;
import com.google.cloud.bigquery.Schema;
import com.google.cloud.bigquery.StandardSQLTypeName;
import com.google.cloud.bigquery.StandardTableDefinition;
import com.google.cloud.bigquery.Table;
import com.google.cloud.bigquery.TableId;
import com.google.cloud.bigquery.TableInfo;
import com.google.cloud.bigquery.TimePartitioning;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TableTest extends CloudTestBase {
  private static final String ID = "{'name':'id','type':'INT64','mode':'REQUIRED'}";

  /** Sends a patch as raw JSON, which can say what the BigQuery client would not. */
  private void patch(String resource, String etag) throws IOException {
    HttpRequest request =
        new NetHttpTransport()
            .createRequestFactory()
            .buildPostRequest(
                new GenericUrl(cloud.httpEndpoint() + "/bigquery/v2/" + TABLE_PATH),
                ByteArrayContent.fromString("application/json", json(resource)));
    request.getHeaders().set("X-HTTP-Method-Override", "PATCH").setIfMatch(etag);
    request.execute().ignore();
  }

  private void patchFields(String fields) throws IOException {
    patch("{'schema':{'fields':[" + fields + "]}}", null);
  }

  @Test
  void clientManagesDatasetsAndTables() {
    BigQuery client = bigQuery();
    client.create(DatasetInfo.of("sales"));
    TableInfo info =
        TableInfo.of(
            TableId.of("sales", "orders"),
            StandardTableDefinition.newBuilder()
                .setSchema(
                    Schema.of(
                        Field.of("day", StandardSQLTypeName.DATE),
                        Field.of(
                            "ship",
                            StandardSQLTypeName.STRUCT,
                            Field.of("cost", StandardSQLTypeName.NUMERIC))))
                .setTimePartitioning(
                    TimePartitioning.newBuilder(TimePartitioning.Type.MONTH)
                        .setField("day")
                        .build())
                .setClustering(Clustering.newBuilder().setFields(List.of("day")).build())
                .build());
    Table created = client.create(info);

    LocalTable table = cloud.table("p.sales.orders");
    assertThat(table.columns())
        .containsExactly("day DATE NULLABLE", "ship RECORD NULLABLE", "ship.cost NUMERIC NULLABLE");
    assertThat(table.partitioning()).hasValue("day:MONTH");
    assertThat(table.clustering()).containsExactly("day");
    assertThat(table.creationTime().toEpochMilli()).isEqualTo(created.getCreationTime());
    assertThat(client.listDatasets().iterateAll()).hasSize(2);
    assertThat(client.listTables("sales").iterateAll())
        .extracting(Table::getTableId)
        .containsExactly(created.getTableId());
    assertThatThrownBy(() -> client.create(info))
        .hasMessage("Already Exists: Table p:sales.orders");
    assertThatThrownBy(() -> client.delete("sales")).hasMessageContaining("still in use");

    assertThat(client.delete(info.getTableId())).isTrue();
    assertThat(client.getTable(info.getTableId())).isNull();
    assertThat(client.delete("sales")).isTrue();
    assertThatThrownBy(() -> client.create(info)).hasMessage("Not found: Dataset p:sales");
  }

  @Test
  void schemaIsRespelledAndKeepsOtherKeys() {
    assertThat(
            cloud
                .createTable(TABLE, json("[{'name':'a','type':'int64','policyTags':{}}]"))
                .schemaJson())
        .isEqualTo(json("[{'name':'a','type':'INTEGER','policyTags':{}}]"));
  }

  static Stream<Arguments> badTables() {
    String layout =
        "{'schema':{'fields':[{'name':'d','type':'DATE'},{'name':'f','type':'FLOAT'}]},";
    return Stream.of(
        Arguments.of("[{'name':'a.b','type':'STRING'}]", "Invalid field name"),
        Arguments.of("[{'name':'" + "a".repeat(301) + "','type':'STRING'}]", "at most 300"),
        Arguments.of("[{'name':'_file_name','type':'STRING'}]", "reserved"),
        Arguments.of("[" + ID + ",{'name':'ID','type':'STRING'}]", "already exists"),
        Arguments.of("[{'name':'a','type':'TEXT'}]", "type: TEXT"),
        Arguments.of("[{'name':'a','type':'STRING','mode':'ALWAYS'}]", "mode: ALWAYS"),
        Arguments.of("[{'name':'a','type':'RECORD'}]", "has no schema"),
        Arguments.of("[{'name':'a','type':'NUMERIC','precision':'30'}]", "precision 30"),
        Arguments.of(
            "[{'name':'a','type':'STRING','description':'" + "x".repeat(1025) + "'}]",
            "description"),
        Arguments.of(nested(16), "too deeply nested"),
        Arguments.of(wide(10_001), "Too many columns"),
        Arguments.of(layout + "'timePartitioning':{'field':'f'}}", "cannot partition"),
        Arguments.of(
            layout + "'timePartitioning':{'field':'d','type':'HOUR'}}", "cannot partition"),
        Arguments.of(layout + "'timePartitioning':{'field':'x'}}", "top-level"),
        Arguments.of(layout + "'clustering':{'fields':['f']}}", "not supported for clustering"));
  }

  private static String nested(int depth) {
    return "[{'name':'r','type':'RECORD','fields':".repeat(depth)
        + "["
        + ID
        + "]"
        + "}]".repeat(depth);
  }

  private static String wide(int columns) {
    return IntStream.range(0, columns)
        .mapToObj(i -> "{'name':'c" + i + "','type':'BOOL'}")
        .toList()
        .toString();
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badTables")
  void refusesTable(String table, String message) {
    assertThatThrownBy(() -> cloud.createTable(TABLE, json(table)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void acceptsTablesAtTheLimits() {
    assertThat(cloud.createTable("p:d.deep", json(nested(15))).columns()).hasSize(16);
    assertThat(cloud.createTable("p:d.wide", json(wide(10_000))).columns()).hasSize(10_000);
  }

  @Test
  void patchRelaxesAndAdds() throws IOException {
    LocalTable table = cloud.createTable(TABLE, json("[" + ID + "]"));
    patchFields(
        "{'name':'id','type':'INTEGER'},{'name':'r','type':'RECORD','fields':[" + ID + "]}");
    assertThat(table.columns())
        .containsExactly("id INT64 NULLABLE", "r RECORD NULLABLE", "r.id INT64 REQUIRED");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'name':'b','type':'BOOL'}                                              | r.a is missing
          {'name':'a','type':'STRING'}                                            | changed type from BOOLEAN to STRING
          {'name':'a','type':'BOOL','mode':'REPEATED'}                            | changed mode
          {'name':'a','type':'BOOL','mode':'REQUIRED'}                            | changed mode
          {'name':'a','type':'BOOL'},{'name':'b','type':'BOOL','mode':'REQUIRED'} | Cannot add required
          {'name':'b','type':'BOOL'},{'name':'a','type':'BOOL'}                   | Precondition Failed
          """)
  void refusesPatch(String fields, String message) {
    String record = "{'name':'r','type':'RECORD','fields':[%s]}";
    cloud.createTable(TABLE, json("[" + record.replace("%s", "{'name':'a','type':'BOOL'}") + "]"));
    assertThatThrownBy(() -> patchFields(record.replace("%s", fields)))
        .hasMessageContaining(message);
  }

  @Test
  void patchNeedsTheCurrentEtagAndKeepsThePartitioning() throws IOException {
    cloud.createTable(TABLE, json("[{'name':'d','type':'DATE'}]"));
    String etag = bigQuery().getTable("d", "t").getEtag();
    patch("{'description':'first'}", etag);
    assertThatThrownBy(() -> patch("{'description':'second'}", etag)).hasMessageStartingWith("412");
    assertThatThrownBy(() -> patch("{'timePartitioning':{'field':'d'}}", null))
        .hasMessageContaining("Cannot change the partitioning");
    assertThat(bigQuery().getTable("d", "t").getDescription()).isEqualTo("first");
  }

  @Test
  void updatesAreRateLimitedOnRequest() throws IOException {
    cloud.createTable(TABLE, json("[" + ID + "]"));
    cloud.limits().enforceUpdateRates(true);
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 100; i++) {
                patchFields(ID);
              }
            })
        .hasMessageContaining("rateLimitExceeded");
    assertThat(cloud.counters().calls(Call.PATCH_TABLE)).isGreaterThan(5);
    cloud.advanceClock(Duration.ofSeconds(10));
    patchFields(ID);
  }
}
