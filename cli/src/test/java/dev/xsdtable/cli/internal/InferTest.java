package dev.xsdtable.cli.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Loading with no XSD, as users of AWS Glue do. In JSON here, ' stands for ". */
class InferTest {
  private static final String ORDERS =
      """
      <Orders>
        <Order id="1"><zip>02134</zip><price cur="EUR">1</price><note> a </note></Order>
        <Order id="2"><zip>10115</zip><price cur="USD">2.5</price><note> </note></Order>
      </Orders>""";
  private static final String ENVELOPE =
      "<s:Envelope xmlns:s='urn:soap'><s:Body><Order xmlns='urn:shop' xmlns:g='urn:geo'><g:lat>1.5</g:lat></Order></s:Body></s:Envelope>";

  @TempDir Path dir;

  @Test
  void theInferredXsdGivesTheRowsThatLoadInfersByItself() throws IOException {
    Path xml = Files.writeString(dir.resolve("orders.xml"), ORDERS);
    Path xsd =
        Files.writeString(
            dir.resolve("orders.xsd"), Cli.run("infer", "--row", "Order", xml).exits(0).out());

    Cli inferring = Cli.run("load", "--row", "Order", "--to", "-", xml).exits(0);

    assertThat(inferring.err()).contains("inferring the columns from the input first");
    assertThat(rows(inferring))
        .containsExactly(
            "{'zip':'02134','price':{'value':'1','cur':'EUR'},'note':' a ','id':1}",
            "{'zip':'10115','price':{'value':'2.5','cur':'USD'},'note':' ','id':2}");
    assertThat(
            Cli.run("load", "--xsd", xsd, "--row", "Order", "--validate", "--to", "-", xml)
                .exits(0)
                .out())
        .isEqualTo(inferring.out());
  }

  @Test
  @ExtendWith(LocalCloudExtension.class)
  void gluesOptionsShapeAnInferredTable(LocalCloud cloud) {
    cloud.createBucket("in");
    cloud.putObject("gs://in/2024/orders.xml", ORDERS);
    cloud.createDataset("shop:sales");

    Cli.run(
            "load",
            "--row",
            "Order",
            "--attribute-prefix",
            "_",
            "--value-tag",
            "_VALUE",
            "--trim",
            "--empty-as-null",
            "--to",
            "shop:sales.orders",
            cloud.loaderArguments(),
            "gs://in/")
        .exits(0);

    assertThat(cloud.table("shop:sales.orders").columns())
        .containsExactly(
            "zip STRING NULLABLE",
            "price RECORD NULLABLE",
            "price._VALUE BIGNUMERIC NULLABLE",
            "price._cur STRING NULLABLE",
            "note STRING NULLABLE",
            "_id INT64 NULLABLE");
    assertThat(cloud.table("shop:sales.orders").rows())
        .extracting(row -> row.get("note"))
        .containsExactlyInAnyOrder("a", null);
  }

  @Test
  void standardInputIsReadTwice() {
    assertThat(
            rows(
                Cli.runWithInput(
                        ORDERS,
                        "load",
                        "--row",
                        "Orders/Order",
                        "--exclude-attributes",
                        "--to",
                        "-",
                        "-")
                    .exits(0)))
        .containsExactly(
            "{'zip':'02134','price':'1','note':' a '}", "{'zip':'10115','price':'2.5','note':' '}");
  }

  @Test
  void samplesComeAsLoadsTakeThem() throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(dir.resolve("a.xml.gz")))) {
      out.write(
          "\n<?xml version='1.0' encoding='ISO-8859-1'?><r><a>é</a></r>\n<?xml version='1.0' encoding='ISO-8859-1'?><r><b>1</b></r>"
              .getBytes(ISO_8859_1));
    }
    Files.writeString(dir.resolve("b.xml"), "<r><c>x</c></r>\n<r><d>true</d></r>\n");
    Files.writeString(
        dir.resolve("c.xml"),
        "<!DOCTYPE r [<!ENTITY n '7'><!ATTLIST r f CDATA '8'>]><r><e>&n;</e></r>");

    assertThat(rows(Cli.run("load", "--row", "r", "--to", "-", dir).exits(0)))
        .containsExactly("{'a':'é'}", "{'b':1}", "{'c':'x'}", "{'d':true}", "{'e':7,'f':8}");
  }

  @Test
  void severalNamespacesTakeSeveralFiles() {
    assertThat(Cli.runWithInput(ENVELOPE, "infer", "--row", "Order", "-").exits(2).err())
        .contains("give --output DIR");
    Cli.runWithInput(ENVELOPE, "infer", "--row", "Order", "--output", dir, "-").exits(0);
    assertThat(Cli.runWithInput(ENVELOPE, "infer", "--output", dir, "-").exits(2).err())
        .contains("inferred.xsd exists already");

    for (List<?> xsd : List.of(List.of(), List.of("--xsd", dir.resolve("inferred.xsd")))) {
      assertThat(
              rows(
                  Cli.runWithInput(ENVELOPE, "load", xsd, "--row", "Order", "--to", "-", "-")
                      .exits(0)))
          .containsExactly("{'lat':'1.5'}");
    }
    assertThat(rows(Cli.runWithInput(ENVELOPE, "load", "--to", "-", "-").exits(0)))
        .containsExactly("{'Body':{'Order':{'lat':'1.5'}}}");
  }

  @Test
  void oneFileLeavesOtherNamespacesToWildcardsAndSaysSo() {
    Cli infer =
        Cli.runWithInput("<r xmlns:g='urn:geo'><g:lat>1.5</g:lat></r>", "infer", "--row", "r", "-")
            .exits(0);
    assertThat(infer.out()).contains("<xs:any namespace=\"##other\"");
    assertThat(infer.err()).contains("urn:geo is left to wildcards");
  }

  @Test
  void badSamplesAndRowsAreExplained() {
    assertThat(Cli.runWithInput("\n<r>\n<a>x & y</a></r>", "infer", "-").exits(1).err())
        .contains(":3: ");
    assertThat(Cli.runWithInput(ORDERS.substring(0, 50), "infer", "-").exits(1).out()).isEmpty();
    assertThat(Cli.runWithInput(" ", "infer", "-").exits(1).err()).contains("empty");
    assertThat(Cli.runWithInput(ORDERS, "infer", "--row", "Ordr", "-").exits(2).err())
        .contains("Did you mean Order?");
    assertThat(Cli.runWithInput(ORDERS, "infer", "--row", "Root/Order", "-").exits(2).err())
        .contains("whole path from the root");
  }

  @Test
  void aRecordThatIsNotWellFormedIsStillOneDeadLetter() {
    Cli load =
        Cli.runWithInput(
            "<f><r><a>x</a></r><r><a>x & y</a></r><r><a>z</a></r></f>",
            "load",
            "--row",
            "r",
            "--dead-letter",
            dir,
            "--to",
            "-",
            "-");
    assertThat(rows(load.exits(0))).containsExactly("{'a':'x'}", "{'a':'z'}");
  }

  private static List<String> rows(Cli load) {
    return load.out().replace('"', '\'').lines().toList();
  }
}
