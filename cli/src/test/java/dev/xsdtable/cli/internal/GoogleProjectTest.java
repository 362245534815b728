package dev.xsdtable.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.NoCredentials;
import com.google.cloud.bigquery.BigQuery;
import com.google.cloud.bigquery.BigQueryOptions;
import com.google.cloud.bigquery.DatasetInfo;
import com.google.cloud.bigquery.FieldValueList;
import com.google.cloud.storage.BlobInfo;
import com.google.cloud.storage.BucketInfo;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.StorageOptions;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/**
 * One round trip of every column type: from Cloud Storage into BigQuery by both methods, and back
 * through Google's client. It always runs against the local cloud, and against the real services
 * when XSDTABLE_TEST_PROJECT names a project.
 */
class GoogleProjectTest {
  private static final String PROJECT_VARIABLE = "XSDTABLE_TEST_PROJECT";
  private static final String XSD =
      """
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="r"><xs:complexType><xs:sequence>
          <xs:element name="text" type="xs:string"/>
          <xs:element name="bytes" type="xs:hexBinary"/>
          <xs:element name="flag" type="xs:boolean"/>
          <xs:element name="whole" type="xs:long"/>
          <xs:element name="real" type="xs:double"/>
          <xs:element name="small" type="xs:unsignedLong"/>
          <xs:element name="big" type="xs:decimal"/>
          <xs:element name="instant" type="xs:dateTime"/>
          <xs:element name="wall" type="xs:dateTime"/>
          <xs:element name="day" type="xs:date"/>
          <xs:element name="clock" type="xs:time"/>
          <xs:element name="größe" maxOccurs="unbounded"><xs:complexType>
            <xs:attribute name="n" type="xs:int"/><xs:anyAttribute processContents="skip"/>
          </xs:complexType></xs:element>
        </xs:sequence></xs:complexType></xs:element>
      </xs:schema>
      """;
  private static final String XML =
      """
      <r><text>é€</text><bytes>00FF</bytes><flag>false</flag><whole>9007199254740993</whole>
      <real>0.1</real><small>18446744073709551615</small><big>-0.123456789012</big>
      <instant>2024-03-01T14:00:00.000001+02:00</instant><wall>2024-02-29T12:34:56.789012</wall>
      <day>2024-02-29</day><clock>23:59:59.999999</clock><größe n="0" other="x"/></r>
      """;

  @TempDir Path dir;

  @Test
  void againstTheLocalCloud() throws IOException {
    try (LocalCloud cloud = LocalCloud.start()) {
      roundTrip(
          StorageOptions.http()
              .setHost(cloud.httpEndpoint())
              .setProjectId("p")
              .setCredentials(NoCredentials.getInstance())
              .build()
              .getService(),
          BigQueryOptions.newBuilder()
              .setHost(cloud.httpEndpoint())
              .setProjectId("p")
              .setCredentials(NoCredentials.getInstance())
              .build()
              .getService(),
          cloud.loaderArguments());
    }
  }

  @Test
  @EnabledIfEnvironmentVariable(named = PROJECT_VARIABLE, matches = ".+")
  void againstARealProject() throws IOException {
    String project = System.getenv(PROJECT_VARIABLE);
    roundTrip(
        StorageOptions.http().setProjectId(project).build().getService(),
        BigQueryOptions.newBuilder().setProjectId(project).build().getService(),
        List.of());
  }

  private void roundTrip(Storage storage, BigQuery bigQuery, List<String> endpoints)
      throws IOException {
    String name = "xsdtable_test_" + UUID.randomUUID().toString().replace("-", "");
    String bucket = "gs://" + name;
    Path xsd = Files.writeString(dir.resolve("r.xsd"), XSD);
    storage.create(BucketInfo.of(name));
    try {
      bigQuery.create(DatasetInfo.of(name));
      storage.create(BlobInfo.newBuilder(name, "in/a.xml").build(), XML.getBytes(UTF_8));
      Map<String, List<String>> methods =
          Map.of(
              "streamed",
              List.of(),
              "loaded",
              List.of("--method", "load-job", "--temp-location", bucket + "/temp"));
      methods.forEach(
          (table, method) -> {
            List<Object> load =
                List.of(
                    "load",
                    "--xsd",
                    xsd,
                    "--type",
                    "wall=DATETIME",
                    "--cluster-by",
                    "text",
                    "--bookmarks",
                    bucket + "/marks",
                    "--to",
                    bigQuery.getOptions().getProjectId() + ":" + name + "." + table,
                    bucket + "/in/*.xml");
            Cli.run(load, method, endpoints).exits(0);
            assertThat(Cli.run(load, method, endpoints).exits(0).err()).contains("1 skipped");
            assertThat(
                    bigQuery
                        .listTableData(
                            name, table, bigQuery.getTable(name, table).getDefinition().getSchema())
                        .iterateAll())
                .singleElement()
                .satisfies(GoogleProjectTest::isTheRow);
          });
    } finally {
      bigQuery.delete(name, BigQuery.DatasetDeleteOption.deleteContents());
      storage.list(name).iterateAll().forEach(blob -> storage.delete(blob.getBlobId()));
      storage.delete(name);
    }
  }

  private static void isTheRow(FieldValueList row) {
    assertThat(row.get("text").getStringValue()).isEqualTo("é€");
    assertThat(row.get("bytes").getBytesValue()).containsExactly(0, -1);
    assertThat(row.get("flag").getBooleanValue()).isFalse();
    assertThat(row.get("whole").getLongValue()).isEqualTo(9007199254740993L);
    assertThat(row.get("real").getDoubleValue()).isEqualTo(0.1);
    assertThat(row.get("small").getNumericValue()).isEqualByComparingTo("18446744073709551615");
    assertThat(row.get("big").getNumericValue()).isEqualByComparingTo("-0.123456789012");
    assertThat(row.get("instant").getTimestampInstant()).isEqualTo("2024-03-01T12:00:00.000001Z");
    assertThat(row.get("wall").getStringValue()).isEqualTo("2024-02-29T12:34:56.789012");
    assertThat(row.get("day").getStringValue()).isEqualTo("2024-02-29");
    assertThat(row.get("clock").getStringValue()).isEqualTo("23:59:59.999999");
    FieldValueList item = row.get("größe").getRepeatedValue().get(0).getRecordValue();
    assertThat(item.get(0).getLongValue()).isZero();
    assertThat(item.get(1).getStringValue()).isEqualTo("{\"other\":\"x\"}");
  }
}
