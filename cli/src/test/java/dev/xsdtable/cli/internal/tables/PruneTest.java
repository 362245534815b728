package dev.xsdtable.cli.internal.tables;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.cli.internal.Workbench;
import dev.xsdtable.runtime.Row;
import dev.xsdtable.runtime.XsdTable;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PruneTest extends Workbench {
  private static final String ITEM = "--xsd ~/shop.xsd --row item --prune ";
  private static final String PRUNED = ITEM + "--sample ~/samples ";
  private static final String SAMPLE =
      "<shop><item><sku>A</sku><size><cm>1</cm></size><part><id>1</id></part></item></shop>";

  @BeforeEach
  void writeTheShop() throws IOException {
    xsd(
        "shop.xsd",
        "",
        record(
            "shop",
            ONE,
            record(
                "item",
                MANY,
                value("sku", "xs:string", ONE),
                value("colour", "xs:string", OPTIONAL),
                record(
                    "size",
                    OPTIONAL,
                    value("cm", "xs:int", OPTIONAL),
                    value("kg", "xs:int", OPTIONAL)),
                record(
                    "part", MANY, value("id", "xs:int", ONE), value("note", "xs:string", OPTIONAL)),
                record(
                    "box",
                    OPTIONAL,
                    value("code", "xs:string", ONE),
                    value("packed", "xs:date", OPTIONAL)))));
    write("samples/first.xml", SAMPLE);
    write(
        "later.xml",
        """
        <shop><item><sku>B</sku><colour>red</colour><size><cm>3</cm><kg>2</kg></size>
          <part><id>1</id></part><part><id>2</id><note>"x"</note></part>
          <box><code>C</code><packed>2026-01-02</packed></box></item></shop>
        """);
  }

  @Test
  void keepsAllElseInRestShapedAsTheRowWouldHaveBeen() throws IOException {
    assertThat(columns(PRUNED.strip()))
        .containsExactly(
            "sku STRING REQUIRED",
            "size RECORD NULLABLE",
            "size.cm INT64 NULLABLE",
            "part RECORD REPEATED",
            "part.id INT64 REQUIRED",
            "_rest JSON NULLABLE");
    assertThat(rows(PRUNED + "~/later.xml ~/samples"))
        .containsExactly(
            "{'sku':'B','size':{'cm':3},'part':[{'id':1},{'id':2}],'_rest':{'size':{'kg':2},"
                + "'part':[{},{'note':'\\'x\\''}],'colour':'red','box':{'code':'C','packed':'2026-01-02'}}}",
            "{'sku':'A','size':{'cm':1},'part':[{'id':1}]}");
  }

  @Test
  void theSummaryAndTheReportGiveTheShareWithoutAColumn() throws IOException {
    assertThat(run("load --to - --report ~/report.json " + PRUNED + "~/later.xml").exits(0).err())
        .contains("item: 55.6% of the values (5 of 9) went to _rest", "--sample");
    assertThat(Files.readString(dir.resolve("report.json"))).contains("values-in-rest");
    assertThat(
            run("load --to - --xsd ~/shop.xsd --row item --max-columns 7 ~/later.xml")
                .exits(0)
                .err())
        .contains("item: 55.6% of the values (5 of 9) went to JSON", "--sample");
    assertThat(run("load --to - --report ~/report.json " + PRUNED + "~/samples").exits(0).err())
        .doesNotContain("note");
    assertThat(Files.readString(dir.resolve("report.json"))).doesNotContain("values");
  }

  @Test
  void aBaselineStandsInForItsSamplesAndNewOnesOnlyAdd() throws IOException {
    saveBaseline(PRUNED.strip());
    String pinned = ITEM + "--baseline ~/baseline.json";
    assertThat(columns(pinned)).isEqualTo(columns(PRUNED.strip()));
    assertThat(run("check " + pinned + " --sample ~/later.xml").exits(0).out())
        .contains(
            "[column-added] item.colour", "[column-added] item.size.kg", "[column-added] item.box");
  }

  @Test
  void aTableGainsTheColumnsOfANewSample() throws IOException {
    try (LocalCloud cloud = LocalCloud.start()) {
      cloud.createDataset("p:d");
      cloud.createBucket("inbox");
      cloud.putObject("gs://inbox/samples/first.xml", SAMPLE);
      String endpoints = String.join(" ", cloud.loaderArguments());
      String load =
          "load --to p:d "
              + endpoints
              + " "
              + ITEM
              + "--sample gs://inbox/samples/*.xml ~/later.xml";
      run(load).exits(0);
      run(load + " --sample ~/later.xml").exits(0);
      assertThat(cloud.table("p:d.item").rows())
          .extracting(row -> row.get("colour"))
          .containsExactly(null, "red");
      assertThat(
              run("check " + endpoints + " " + ITEM + "--sample gs://inbox/samples").exits(0).out())
          .isEmpty();
    }
  }

  @Test
  void aSampleMayBeAGlobOrAnArchiveAndMayHaveDamagedRecords() throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(dir.resolve("all.zip")))) {
      zip.putNextEntry(new ZipEntry("a.xml"));
      zip.write(
          SAMPLE
              .replace("<shop>", "<shop><item><sku>&</sku></item>")
              .getBytes(StandardCharsets.UTF_16));
    }
    List<String> expected = columns(PRUNED.strip());
    assertThat(columns(ITEM + "--sample ~/all.zip")).isEqualTo(expected);
    assertThat(columns(ITEM + "--sample ~/s*/*.xml")).isEqualTo(expected);
    assertThat(run("schema " + ITEM + "--sample ~/absent").exits(2).err())
        .contains("--sample", "absent: no such file");
  }

  @Test
  void aSampleIsRepairedAsInputIs() throws IOException {
    write("dirty.xml", "<shop><item><sku>A</sku><colour>black & white</colour></item></shop>");
    String dirty = ITEM + "--sample ~/dirty.xml";

    assertThat(columns(dirty)).doesNotContain("colour STRING NULLABLE");
    assertThat(columns(dirty + " --repair")).contains("colour STRING NULLABLE");
    run("check " + dirty).exits(1);
    run("check " + dirty + " --repair").exits(0);
  }

  @Test
  void withNoSampleOnlyWhatIsRequiredHasAColumn() throws IOException {
    assertThat(columns(ITEM.strip())).containsExactly("sku STRING REQUIRED", "_rest JSON NULLABLE");
    assertThat(run("check " + ITEM.strip()).exits(0).out()).contains("[no-sample-rows]");
  }

  @Test
  void aPrunedValueIsCheckedAndItsDeadLetterLoadsOnceMended() throws IOException {
    write("bad.xml", "<shop><item><sku>B</sku><size><kg>heavy</kg></size></item></shop>");
    assertThat(rows(PRUNED + "--dead-letter ~/bad ~/bad.xml")).isEmpty();
    write("mended.ndjson", letters().replace(">heavy<", ">9<"));
    assertThat(rows(PRUNED + "--input-format dead-letters ~/mended.ndjson"))
        .containsExactly("{'sku':'B','size':{},'_rest':{'size':{'kg':9}}}");
  }

  @Test
  void aCopyReachesIntoRest() {
    assertThat(rows(PRUNED + "--rename box/packed=on --column packed=box/packed ~/later.xml"))
        .singleElement()
        .asString()
        .contains("'packed':'2026-01-02','_rest'", "'on':'2026-01-02'");
  }

  @Test
  void whatAnExistingTableLacksGoesToRest() throws IOException {
    write("table.json", run("schema " + PRUNED.strip()).exits(0).out());
    assertThat(rows(ITEM + "--schema ~/table.json ~/later.xml"))
        .isEqualTo(rows(PRUNED + "~/later.xml"));
  }

  @Test
  void anInferredMappingIsPrunedOnlyBySamplesOfItsOwn() {
    assertThat(rows("--row item --prune ~/later.xml"))
        .singleElement()
        .asString()
        .doesNotContain("_rest");
    assertThat(rows("--row item --prune --sample ~/samples ~/later.xml"))
        .singleElement()
        .asString()
        .contains("'_rest':{");
  }

  @Test
  void theLoadersOwnColumnsAndThoseOfDerivedTypesNeedASampleToo() throws IOException {
    xsd(
        "facts.xsd",
        "",
        record("facts", ONE, value("fact", "Fact", MANY))
            + """
            <xs:complexType name='Fact' mixed='true'>
              <xs:sequence><xs:any namespace='##other' processContents='skip' minOccurs='0'/></xs:sequence>
              <xs:attribute name='unit' default='kg'/><xs:anyAttribute namespace='##other'/>
            </xs:complexType>
            <xs:complexType name='Count' mixed='true'><xs:complexContent><xs:extension base='Fact'>
              <xs:attribute name='is' type='xs:int' use='required'/></xs:extension></xs:complexContent></xs:complexType>
            <xs:complexType name='Day' mixed='true'><xs:complexContent><xs:extension base='Fact'>
              <xs:attribute name='is' type='xs:date' use='required'/></xs:extension></xs:complexContent></xs:complexType>
            """);
    String open = "<facts xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xmlns:o='urn:o'>";
    write("plain.xml", open + "<fact/></facts>");
    write("full.xml", open + "<fact xsi:type='Count' is='3' o:a='1'>text<o:b/></fact></facts>");
    String facts = "--xsd ~/facts.xsd --row fact --prune --sample ~/";
    assertThat(columns(facts + "plain.xml"))
        .extracting(line -> line.split(" ", 2)[0])
        .containsExactly("unit", "_rest");
    assertThat(columns(facts + "full.xml"))
        .extracting(line -> line.split(" ", 2)[0])
        .containsExactly("_any", "unit", "is_Count", "_any_attributes", "_type", "_xml", "_rest");
    assertThat(rows(facts + "plain.xml ~/full.xml"))
        .singleElement()
        .asString()
        .contains("'is_Count':3", "'_type':'Count'", "urn:o");
  }

  @Test
  void theJavaApiPrunes() {
    XsdTable shop =
        XsdTable.mapping()
            .xsd(dir.resolve("shop.xsd"))
            .row("item")
            .sample(dir + "/samples/*.xml")
            .prune(true)
            .build();
    try (Stream<Row> rows = shop.table("item").read(dir.resolve("later.xml"))) {
      assertThat(rows.findFirst().orElseThrow().get("_rest"))
          .asString()
          .contains("\"colour\":\"red\"");
    }
  }
}
