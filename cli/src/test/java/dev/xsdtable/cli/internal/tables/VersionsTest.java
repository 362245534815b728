package dev.xsdtable.cli.internal.tables;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.cli.internal.Workbench;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two versions of a format in one table. */
class VersionsTest extends Workbench {
  private static final String BOTH =
      "--xsd ~/v1.xsd --xsd ~/v2.xsd --row Feed/Entry --merge-versions";

  @BeforeEach
  void twoVersions() throws IOException {
    feed(
        "v1",
        value("Id", "xs:int", ONE),
        value("Amount", "xs:int", ONE),
        value("Status", "xs:string", ONE),
        value("Old", "xs:string", ONE));
    feed(
        "v2",
        value("Id", "xs:int", ONE),
        value("Amount", "xs:decimal", ONE),
        record("Status", ONE, value("Code", "xs:string", ONE)));
    write(
        "in/a.xml",
        "<Feed xmlns='urn:shop:v1'><Entry><Id>1</Id><Amount>5</Amount><Status>OK</Status><Old>x</Old></Entry></Feed>");
    write(
        "in/b.xml",
        "<Feed xmlns='urn:shop:v2'><Entry><Id>2</Id><Amount>5.5</Amount><Status><Code>OK</Code></Status></Entry></Feed>");
  }

  private void feed(String version, String... fields) throws IOException {
    xsd(
        version + ".xsd",
        "urn:shop:" + version,
        record("Feed", ONE, record("Entry", MANY, fields)));
  }

  @Test
  void columnsMatchByPathAndNumbersWiden() throws IOException {
    assertThat(columns(BOTH))
        .containsExactlyInAnyOrder(
            "Id INT64 REQUIRED",
            "Amount BIGNUMERIC REQUIRED",
            "Status STRING NULLABLE",
            "Old STRING NULLABLE",
            "Status_v2 RECORD NULLABLE",
            "Status_v2.Code STRING REQUIRED",
            "_namespace STRING NULLABLE");
  }

  @Test
  void eachFileIsReadByItsOwnXsd() {
    assertThat(rows(BOTH + " ~/in"))
        .containsExactly(
            "{'Id':1,'Amount':'5','Status':'OK','Old':'x','_namespace':'urn:shop:v1'}",
            "{'Id':2,'Amount':'5.5','Status_v2':{'Code':'OK'},'_namespace':'urn:shop:v2'}");
  }

  @Test
  void aValueThatOnlyTheOtherVersionAllowsIsRejectedAndItsLetterReloads() throws IOException {
    write(
        "in/c.xml",
        "<Feed xmlns='urn:shop:v1'><Entry><Id>3</Id><Amount>5.5</Amount><Status>OK</Status><Old>x</Old></Entry></Feed>");
    assertThat(rows(BOTH + " --dead-letter ~/bad ~/in")).hasSize(2);

    assertThat(rows(BOTH + " --type Amount=NUMERIC --input-format dead-letters ~/bad"))
        .containsExactly(
            "{'Id':3,'Amount':'5.5','Status':'OK','Old':'x','_namespace':'urn:shop:v1'}");
  }

  @Test
  void aThirdVersionFailsItsFile() throws IOException {
    write("c.xml", "<Feed xmlns='urn:shop:v3'><Entry><Id>3</Id></Entry></Feed>");

    assertThat(run("load --to - " + BOTH + " ~/c.xml").exits(1).err()).contains("urn:shop:v3");
  }

  @Test
  void aBaselineOfTheFirstVersionPinsItsColumns() throws IOException {
    saveBaseline("--xsd ~/v1.xsd --row Feed/Entry");

    assertThat(columns(BOTH + " --baseline ~/baseline.json"))
        .contains("Amount INT64 NULLABLE", "Amount_v2 BIGNUMERIC NULLABLE");
    run("check --baseline ~/baseline.json " + BOTH + " ~/in").exits(0);
  }

  @Test
  void withNoXsdTheVersionsAreInferredTogether() throws IOException {
    write(
        "in/b.xml",
        "<Feed xmlns='urn:shop:v2'><Entry><Id>2</Id><Amount>5.5</Amount></Entry></Feed>");

    assertThat(rows("--row Feed/Entry --merge-versions ~/in"))
        .containsExactly(
            "{'Id':1,'Amount':'5','Status':'OK','Old':'x','_namespace':'urn:shop:v1'}",
            "{'Id':2,'Amount':'5.5','_namespace':'urn:shop:v2'}");
  }

  @Test
  void linkedTablesHoldBothVersions() throws IOException {
    run("load --to ndjson:~/out --row Feed=feeds --link " + BOTH + " ~/in").exits(0);

    assertThat(column("entry", "_parent_id")).hasSize(2).isEqualTo(column("feeds", "_id"));
  }
}
