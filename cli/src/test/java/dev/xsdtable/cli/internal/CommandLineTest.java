package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  private static final String XSD =
      """
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="Shop"><xs:complexType><xs:sequence>
          <xs:element name="Customer" maxOccurs="unbounded"><xs:complexType>
            <xs:attribute name="id" type="xs:string" use="required"/>
          </xs:complexType></xs:element>
          <xs:element name="Order" maxOccurs="unbounded"><xs:complexType><xs:sequence>
            <xs:element name="Placed" type="xs:dateTime"/>
            <xs:element name="Freight" type="xs:decimal"/>
          </xs:sequence></xs:complexType></xs:element>
        </xs:sequence></xs:complexType></xs:element>
      </xs:schema>
      """;
  private final String placed = LocalDate.now(ZoneOffset.UTC) + "T08:00:00Z";

  @TempDir Path dir;
  private Path xsd;

  @BeforeEach
  void writeXsd() throws IOException {
    xsd = Files.writeString(dir.resolve("shop.xsd"), XSD);
  }

  @Test
  void onePassFillsSeveralTablesAndTheReportAccountsForIt() throws IOException {
    try (LocalCloud cloud = LocalCloud.start()) {
      cloud.createBucket("b");
      cloud.createDataset("p:d");
      cloud.putObject("gs://b/in/shop.xml", shop("4.50"));
      Path report = dir.resolve("report.json");

      Cli cli =
          Cli.run(
                  "load",
                  "--xsd",
                  xsd,
                  "--row",
                  "Customer=customers",
                  "--row",
                  "Shop/Order=orders",
                  "--partition-by",
                  "Placed:MONTH",
                  "--cluster-by",
                  "id",
                  "--to",
                  "p:d",
                  "--report",
                  report,
                  cloud.loaderArguments(),
                  "gs://b/in/")
              .exits(0);

      assertThat(cloud.table("p:d.customers").rows()).containsExactly(Map.of("id", "ACME"));
      assertThat(cloud.table("p:d.customers").clustering()).containsExactly("id");
      assertThat(cloud.table("p:d.orders").rows())
          .containsExactly(
              Map.of("Placed", Instant.parse(placed), "Freight", new BigDecimal("4.5")));
      assertThat(cloud.table("p:d.orders").partitioning()).hasValue("Placed:MONTH");
      assertThat(cli.out()).isEmpty();
      assertThat(cli.err())
          .contains(
              "1 file loaded",
              " bytes in ",
              "customers: 1 row, 0 rejected",
              "orders: 1 row, 0 rejected");
      assertThat(new ObjectMapper().readTree(report.toFile()).at("/tables/1"))
          .hasToString(
              "{\"name\":\"orders\",\"records\":1,\"rows\":1,\"rejected\":0,\"dropped\":0,\"removed\":0}");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sales, `sales`",
    "my-shop.sales, `my-shop`.`sales`",
    "example.com:shop:sales, `example.com:shop`.`sales`"
  })
  void theDdlCanBeGivenADataset(String dataset, String sql) {
    assertThat(Cli.run("schema", "--xsd", xsd, "--format=sql", "--dataset", dataset).exits(0).out())
        .startsWith("CREATE TABLE " + sql + ".`shop` (");
  }

  @Test
  void aDatasetIsRefusedIfItIsNoNameOrHasNoUse() {
    assertThat(Cli.run("schema", "--xsd", xsd, "--format=sql", "--dataset=a` b").exits(2).err())
        .contains("is not like sales");
    assertThat(Cli.run("schema", "--xsd", xsd, "--dataset=sales").exits(2).err())
        .contains("--format sql");
  }

  @Test
  void aLoadShowsTheVersionWithoutItsRequiredFlags() {
    assertThat(Cli.run("load", "--version").exits(0).out())
        .startsWith("xsdtable ")
        .isEqualTo(Cli.run("--version").out());
  }

  @Test
  void aBadValueNamesItsPlaceAndNothingIsCommitted() throws IOException {
    Path good = Files.writeString(dir.resolve("a.xml"), shop("1"));
    Path bad = Files.writeString(dir.resolve("b.xml"), shop("4,50"));

    Cli cli =
        Cli.run(
                "load",
                "--xsd",
                xsd,
                "--row",
                "Order",
                "--to",
                "ndjson:" + dir.resolve("out"),
                good,
                bad)
            .exits(1);

    assertThat(cli.err())
        .contains(bad + ":3: Order/Freight: \"4,50\" is not a decimal")
        .doesNotContain("\tat ");
    try (Stream<Path> files = Files.walk(dir)) {
      assertThat(files).noneMatch(file -> file.toString().endsWith(".ndjson"));
    }
  }

  @Test
  void checkReportsASampleThatWouldNotLoad() throws IOException {
    Path bad = Files.writeString(dir.resolve("b.xml"), shop("4,50"));
    assertThat(Cli.run("check", "--xsd", xsd, "--row", "Order", bad).exits(1).lines())
        .singleElement()
        .asString()
        .startsWith(bad + ":3: [sample-fails] Order/Freight: \"4,50\" is not a decimal");
  }

  @Test
  void schemaPrintsAnArrayForOneTableAndAnObjectForSeveral() throws IOException {
    ObjectMapper json = new ObjectMapper();
    assertThat(
            json.readTree(Cli.run("schema", "--xsd", xsd, "--row", "Order").exits(0).out())
                .at("/0/name")
                .asText())
        .isEqualTo("Placed");
    assertThat(
            json.readTree(
                    Cli.run("schema", "--xsd", xsd, "--row", "Order", "--row", "Customer")
                        .exits(0)
                        .out())
                .at("/customer/0/name")
                .asText())
        .isEqualTo("id");
  }

  @Test
  void bookmarksAreListedAndForgotten() throws IOException {
    Path file = Files.writeString(dir.resolve("a.xml"), shop("1")).toRealPath();
    Path marks = dir.resolve("marks");
    List<Object> load =
        List.of(
            "load",
            "--xsd",
            xsd,
            "--row",
            "Order",
            "--to",
            "ndjson:" + dir.resolve("out"),
            "--bookmarks",
            marks,
            file);
    Cli.run(load).exits(0);

    assertThat(Cli.run("bookmarks", "list", marks).exits(0).lines())
        .singleElement()
        .asString()
        .contains("\t" + file + "\t")
        .endsWith("\tloaded");
    assertThat(Cli.run(load).exits(0).err()).contains("0 files loaded, 1 skipped");
    Cli.run("bookmarks", "forget", marks, file).exits(0);
    assertThat(Cli.run(load).exits(0).err()).contains("1 file loaded");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --row Ordr --to - -                          | Order
      --row Order --to - missing.xml               | missing.xml: no such file
      --row Order --to - --timezone Mars -         | no such zone
      --row Order --to - --encoding utf-9 -        | no such encoding
      --row Order --to - --threads 0 -             | give 1 or more
      --row Order --to - --watch soon -            | give a duration
      --row Order --to - --max-errors 1 -          | --dead-letter
      --row Order --to - --gcs-endpoint host:1 -   | give a URL
      --row Order --to - --dead-leter x -          | --dead-letter
      --row Order -                                | --to
      """)
  void aWrongCallExitsWith2(String arguments, String message) {
    assertThat(Cli.run("load", "--xsd", xsd, List.of(arguments.split(" ", -1))).exits(2).err())
        .contains(message)
        .doesNotContain("\tat ");
  }

  private String shop(String freight) {
    return "<Shop>\n<Customer id='ACME'/>\n" + order(freight) + "\n</Shop>";
  }

  private String order(String freight) {
    return "<Order><Placed>" + placed + "</Placed><Freight>" + freight + "</Freight></Order>";
  }
}
