package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A partner ships new versions of an XSD: what {@code check} says, and what {@code load} does. */
class EvolutionTest {
  private static final List<String> ROW = List.of("--row", "Order=orders");
  private static final String ID = "<xs:element name='id' type='xs:int'/>";
  private static final String QTY = "<xs:element name='qty' type='xs:int'/>";
  private static final String SHIP =
      "<xs:element name='ship' minOccurs='0'><xs:complexType>%s<xs:attribute name='via' type='xs:int'/></xs:complexType></xs:element>";

  @TempDir Path dir;
  private Path version1;
  private Path version2;
  private Path breaking;

  @BeforeEach
  void writeVersions() throws IOException {
    version1 = xsd("v1.xsd", ID, QTY, SHIP.formatted(""));
    version2 =
        xsd(
            "v2.xsd",
            "<xs:element name='note' type='xs:string'/>",
            "<xs:element name='qty' type='xs:long' minOccurs='0'/>",
            ID,
            SHIP.formatted("<xs:attribute name='city' type='xs:string' use='required'/>"));
    breaking = xsd("v3.xsd", ID, "<xs:element name='qty' type='xs:string'/>", SHIP.formatted(""));
  }

  /** The example of docs/checks.md. */
  @Test
  void theManualsExample() throws IOException {
    String baseline =
        Cli.run("schema", "--xsd", xsd("orders.xsd", ID, QTY), ROW, "--format", "baseline")
            .exits(0)
            .out();
    Path file = Files.writeString(dir.resolve("orders.baseline.json"), baseline);
    Path changed =
        xsd(
            "orders-v2.xsd",
            ID,
            "<xs:element name='qty' type='xs:string'/>",
            "<xs:element name='note' type='xs:string'/>");

    Cli check = Cli.run("check", "--xsd", changed, ROW, "--baseline", file).exits(1);

    assertThat(check.lines()).hasSize(2);
    assertThat(Files.readString(Path.of("../docs/checks.md")))
        .contains(baseline, check.out().replaceAll("(?m)^.*(?=orders-v2\\.xsd)", ""));
  }

  @Test
  void theExitStatusSaysWhoseFaultItIs() throws IOException {
    Files.writeString(
        dir.resolve("orders.baseline.json"),
        Cli.run("schema", "--xsd", version1, ROW, "--format", "baseline").out());
    List<Object> against = List.of("--baseline", dir, "--row", "Order=orders");

    assertThat(Cli.run("check", "--xsd", version1, against).exits(0).out()).isEmpty();
    assertThat(Cli.run("check", "--xsd", version2, against, "--fail-on-warning").exits(0).out())
        .contains("[column-added]", "[column-relaxed]");
    assertThat(Cli.run("check", "--xsd", breaking, against).exits(1).out())
        .contains("v3.xsd:5:", "[column-type-changed]");
    Cli.run("check", "--xsd", breaking, against, "--waive", "column-type-changed:qty").exits(0);
    assertThat(
            Cli.run("check", "--xsd", breaking, against, "--cluster-by", "di", "--exclude", "shp")
                .exits(2)
                .out())
        .contains("Did you mean id?", "Did you mean ship?", "[column-type-changed]");
  }

  @Test
  void writingTheNextBaselinePrintsTheMigration() throws IOException {
    Path old =
        Files.writeString(
            dir.resolve("old.json"),
            Cli.run("schema", "--xsd", version1, ROW, "--format", "baseline").out());
    Cli next =
        Cli.run("schema", "--xsd", version2, ROW, "--baseline", old, "--format", "baseline")
            .exits(0);
    assertThat(next.out())
        .contains("{\"name\": \"note\", \"type\": \"STRING\", \"mode\": \"NULLABLE\"");
    assertThat(next.err()).contains("ALTER TABLE `orders` ADD COLUMN IF NOT EXISTS `note` STRING;");
  }

  @Test
  void aLiveColumnThatIsNotFilledFailsOnlyOnRequest() throws IOException {
    Path live =
        Files.writeString(
            dir.resolve("live.json"),
            Cli.run("schema", "--xsd", version2, ROW, "--nullable").out());
    assertThat(Cli.run("check", "--xsd", version1, ROW, "--baseline", live).exits(0).out())
        .contains("[column-not-filled] orders.note");
    Cli.run("check", "--xsd", version1, ROW, "--baseline", live, "--fail-on-warning").exits(1);
  }

  @Test
  @ExtendWith(LocalCloudExtension.class)
  void bothVersionsLoadIntoOneBigQueryTable(LocalCloud cloud) {
    cloud.createDataset("shop:sales");
    List<String> to = new ArrayList<>(cloud.loaderArguments());
    to.addAll(List.of("--to", "shop:sales"));

    loadEveryVersion(to);

    assertThat(cloud.table("shop:sales.orders").columns())
        .containsExactly(
            "id INT64 REQUIRED",
            "qty INT64 NULLABLE",
            "ship RECORD NULLABLE",
            "ship.via INT64 NULLABLE",
            "ship.city STRING NULLABLE",
            "note STRING NULLABLE");
    assertThat(cloud.table("shop:sales.orders").rows())
        .extracting(
            row -> row.get("id"),
            row -> row.get("qty"),
            row -> row.get("note"),
            row -> ((Map<?, ?>) row.get("ship")).get("city"))
        .containsExactlyInAnyOrder(
            tuple(1L, 5L, null, null), tuple(2L, null, "gift", "Oslo"), tuple(3L, 7L, null, null));
  }

  @Test
  void bothVersionsLoadIntoOneDuckDbTable() throws SQLException {
    String database = "duckdb:" + dir.resolve("shop.duckdb");

    loadEveryVersion(List.of("--to", database));

    List<String> rows = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:" + database);
        Statement statement = connection.createStatement();
        ResultSet result =
            statement.executeQuery(
                "SELECT concat_ws(' ', id, qty, ship.via, ship.city, note) FROM orders ORDER BY id")) {
      while (result.next()) {
        rows.add(result.getString(1));
      }
    }
    assertThat(rows).containsExactly("1 5 10", "2 20 Oslo gift", "3 7 30");
  }

  private void loadEveryVersion(List<String> to) {
    load(version1, to, "<Order><id>1</id><qty>5</qty><ship via='10'/></Order>").exits(0);
    String second = "<Order><note>gift</note><id>2</id><ship city='Oslo' via='20'/></Order>";
    assertThat(
            Cli.runWithInput(second, "load", "--xsd", version2, ROW, to, "--no-schema-update", "-")
                .exits(1)
                .err())
        .contains("[column-added]");
    load(version2, to, second).exits(0);
    assertThat(
            load(version1, to, "<Order><id>3</id><qty>7</qty><ship via='30'/></Order>")
                .exits(0)
                .err())
        .contains("[column-not-filled] orders.note");
    assertThat(load(breaking, to, "not even read").exits(1).err())
        .contains(
            "v3.xsd:5:", "[column-type-changed] orders.qty was INT64 and would become STRING");
  }

  private static Cli load(Path xsd, List<String> to, String xml) {
    return Cli.runWithInput(xml, "load", "--xsd", xsd, ROW, to, "-");
  }

  private Path xsd(String name, String... children) throws IOException {
    return Files.writeString(
        dir.resolve(name),
        """
        <xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>
          <xs:element name='Order'>
            <xs:complexType><xs:sequence>
        %s    </xs:sequence></xs:complexType>
          </xs:element>
        </xs:schema>"""
            .formatted(String.join("\n", children).indent(6)));
  }
}
