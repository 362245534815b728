package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.XsdTable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Schemas inside a WSDL, or inside the data as .NET writes them. */
class EmbeddedSchemasTest {
  private static final String XS = " xmlns:xs='http://www.w3.org/2001/XMLSchema'";
  private static final String SCHEMA =
      """
      <xs:schema id="Stock" xmlns="" xmlns:msdata="urn:schemas-microsoft-com:xml-msdata">
        <xs:element name="Stock" msdata:IsDataSet="true"><xs:complexType>
          <xs:choice minOccurs="0" maxOccurs="unbounded">
            <xs:element name="Part"><xs:complexType>
              <xs:sequence>
                <xs:element name="No" type="xs:string" minOccurs="0"/>
                <xs:element name="Qty" type="xs:int" minOccurs="0"/>
              </xs:sequence>
              <xs:attribute name="id" type="xs:int"/>
            </xs:complexType></xs:element>
          </xs:choice>
        </xs:complexType></xs:element>
      </xs:schema>
      """;
  private static final String PART = "<Part><No>1001</No><Qty>4</Qty></Part>";
  private static final String ROW = "{\"No\":\"1001\",\"Qty\":4}";
  private static final String CHANGES =
      """
      <Stock xmlns="">
        <Part diffgr:id="Part1" msdata:rowOrder="0" diffgr:hasChanges="modified"><No>1001</No><Qty>4</Qty></Part>
      </Stock>
      <diffgr:before><Part xmlns="" diffgr:id="Part1"><No>1001</No><Qty>3</Qty></Part></diffgr:before>
      <diffgr:errors><Part xmlns="" diffgr:id="Part1"><Qty diffgr:Error="low"/></Part></diffgr:errors>
      """;

  @TempDir Path dir;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text);
  }

  private static String dataSet(String schema, String rows) {
    return "<Stock" + XS + ">" + schema + rows + "</Stock>";
  }

  private static String soap(String body) {
    return "<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/'%s><s:Body>%s</s:Body></s:Envelope>"
        .formatted(XS, body);
  }

  private static String diffgram(String content) {
    return "<diffgr:diffgram xmlns:diffgr='urn:schemas-microsoft-com:xml-diffgram-v1'"
        + " xmlns:msdata='urn:schemas-microsoft-com:xml-msdata'>"
        + content
        + "</diffgr:diffgram>";
  }

  private static String reply(String content) {
    return soap("<GetResult xmlns='urn:service'>" + SCHEMA + diffgram(content) + "</GetResult>");
  }

  private static Cli load(Object... args) {
    return Cli.run("load", "--to", "-", List.of(args));
  }

  @Test
  void anInlineSchemaIsUsedBeforeInferenceAndCanBeGivenAsTheXsd() throws IOException {
    Path file = write("stock.xml", dataSet(SCHEMA, PART));
    assertThat(load("--row", "Part", file).exits(0).lines()).containsExactly(ROW);
    Cli given = load("--xsd", file, "--row", "Stock/Part", "--validate", file).exits(0);
    assertThat(given.lines()).containsExactly(ROW);
    assertThat(given.err()).doesNotContain("passed over");
  }

  @Test
  void aWholeDataSetIsARowWithoutItsSchema() throws IOException {
    Path file = write("stock.xml", dataSet(SCHEMA, PART));
    assertThat(load("--validate", file).exits(0).lines())
        .containsExactly("{\"Part\":[" + ROW + "]}");
  }

  @Test
  void aDocumentIsReadOnlyAsFarAsItsSchemaEvenIfCompressed() throws IOException {
    Path packed = dir.resolve("stock.xml.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(dataSet(SCHEMA, PART + "<Part>&").getBytes(StandardCharsets.UTF_8));
    }
    assertThat(Cli.run("schema", "--xsd", packed, "--row", "Part").exits(0).out()).contains("Qty");
  }

  @Test
  void aDiffgramInAnEnvelopeLoadsItsCurrentRowsAndCountsTheOthers() throws IOException {
    Path file = write("reply.xml", reply(CHANGES));
    for (List<Object> flags :
        List.<List<Object>>of(
            List.of("--row", "Part"),
            List.of("--row", "Stock/Part", "--validate"),
            List.of("--row", "Part", "--xsd", file, "--ignore-namespaces"))) {
      Cli load = Cli.run("load", "--to", "-", flags, file).exits(0);
      assertThat(load.lines()).containsExactly(ROW);
      assertThat(load.err())
          .contains("diffgram/before/Part: 1 row of", "diffgram/errors/Part: 1 row of");
    }
  }

  @Test
  void aDiffgramWithoutASchemaIsInferredFromItsCurrentRows() throws IOException {
    assertThat(load("--row", "Part", write("d.xml", diffgram(CHANGES))).exits(0).lines())
        .containsExactly("{\"No\":1001,\"Qty\":4}");
  }

  @Test
  void anEmptyResultIsNoError() throws IOException {
    assertThat(load("--row", "Part", write("reply.xml", reply(""))).exits(0).lines()).isEmpty();
  }

  @Test
  void aHiddenColumnIsCounted() throws IOException {
    String rows = "<Stock xmlns=''><Part msdata:hiddenCost='7'/></Stock>";
    assertThat(load("--row", "Part", write("reply.xml", reply(rows))).exits(0).err())
        .contains("hiddenCost: not declared, ignored 1 time");
  }

  @Test
  void schemasThatDifferLeaveTheTypesToInference() throws IOException {
    Path first = write("a.xml", dataSet(SCHEMA, PART));
    Path second =
        write(
            "b.xml", dataSet(SCHEMA.replace("xs:int", "xs:string"), "<Part><Qty>007</Qty></Part>"));
    Cli load = load("--row", "Part", first, second).exits(0);
    assertThat(load.lines()).contains("{\"Qty\":\"007\"}");
    assertThat(load.err()).contains("several that differ");
  }

  @Test
  void aFileThatAnInlineSchemaNamesIsNotOpened() throws IOException {
    Path types =
        write(
            "types.xsd",
            "<xs:schema%s targetNamespace='urn:t'><xs:simpleType name='t'><xs:restriction base='xs:string'/></xs:simpleType></xs:schema>"
                .formatted(XS));
    for (String link : List.of("import namespace='urn:t'", "include")) {
      String schema =
          SCHEMA
              .replaceFirst(
                  ">",
                  " xmlns:t='urn:t'><xs:%s schemaLocation='%s'/>".formatted(link, types.toUri()))
              .replace("xs:string", "t:t");
      Cli load = load("--row", "Part", write("stock.xml", dataSet(schema, PART))).exits(0);
      assertThat(load.lines()).containsExactly("{\"No\":1001,\"Qty\":4}");
      assertThat(load.err()).contains("inline schema is not used");
    }
  }

  @Test
  void inferPrintsTheInlineSchemaWithThePrefixesOfItsEnvelope() throws IOException {
    Path file = write("reply.xml", reply(CHANGES));
    Path xsd = write("saved.xsd", Cli.run("infer", "--row", "Part", file).exits(0).out());
    assertThat(load("--xsd", xsd, "--row", "Stock/Part", file).exits(0).lines())
        .containsExactly(ROW);
  }

  @Test
  void aDeadLetterOfADiffgramReloads() throws IOException {
    Path file = write("reply.xml", reply(CHANGES.replace(">4<", ">four<")));
    Path bad = dir.resolve("bad");
    assertThat(load("--row", "Stock/Part", "--dead-letter", bad, file).lines()).isEmpty();
    try (Stream<Path> letters = Files.list(bad)) {
      Path letter = letters.filter(path -> path.toString().endsWith(".ndjson")).findFirst().get();
      Path mended = write("mended.ndjson", Files.readString(letter).replace(">four<", ">4<"));
      assertThat(
              load("--xsd", file, "--row", "Stock/Part", "--input-format", "dead-letters", mended)
                  .exits(0)
                  .lines())
          .containsExactly(ROW);
    }
  }

  @Test
  void theJavaApiUsesAnInlineSchema() throws IOException {
    Path file = write("reply.xml", reply(CHANGES));
    Path out = dir.resolve("out");
    LoadRequest request = LoadRequest.builder().from(file.toString()).to("ndjson:" + out).build();
    assertThat(XsdTable.mapping().row("Part").build().load(request).table("part").rows()).isOne();
  }

  private Path service() throws IOException {
    write(
        "types.wsdl",
        """
        <definitions xmlns="http://schemas.xmlsoap.org/wsdl/"%s xmlns:c="urn:common"><types>
          <xs:schema targetNamespace="urn:common" elementFormDefault="qualified">
            <xs:complexType name="Item"><xs:sequence><xs:element name="Sku" type="c:Sku"/></xs:sequence></xs:complexType>
          </xs:schema>
          <xs:schema targetNamespace="urn:common">
            <xs:simpleType name="Sku"><xs:restriction base="xs:string"><xs:length value="3"/></xs:restriction></xs:simpleType>
          </xs:schema>
        </types></definitions>
        """
            .formatted(XS));
    return write(
        "service.wsdl",
        """
        <definitions xmlns="http://schemas.xmlsoap.org/wsdl/"%s xmlns:c="urn:common" targetNamespace="urn:service">
          <import namespace="urn:common" location="types.wsdl"/>
          <types><xs:schema targetNamespace="urn:service" elementFormDefault="qualified">
            <xs:element name="List"><xs:complexType><xs:sequence>
              <xs:element name="Item" type="c:Item" minOccurs="0" maxOccurs="unbounded"/>
            </xs:sequence></xs:complexType></xs:element>
            <xs:element name="GetResult"><xs:complexType><xs:sequence>
              <xs:element ref="xs:schema"/><xs:any/>
            </xs:sequence></xs:complexType></xs:element>
          </xs:schema></types>
          <message name="list"/>
        </definitions>
        """
            .formatted(XS));
  }

  @Test
  void theSchemasOfAWsdlAndItsImportsSeeEachOther() throws IOException {
    String items =
        "<List xmlns='urn:service'><Item><Sku xmlns='urn:common'>100</Sku></Item></List>";
    List<Object> flags =
        List.of("--xsd", service(), "--row", "List/Item", "--validate", "--to", "-");
    assertThat(Cli.run("load", flags, write("a.xml", soap(items))).exits(0).lines())
        .containsExactly("{\"Sku\":\"100\"}");
    assertThat(
            Cli.run("load", flags, write("b.xml", soap(items.replace("100", "1")))).exits(1).err())
        .contains("cvc-length-valid");
    Cli.run("load", flags, write("empty.xml", soap("<List xmlns='urn:service'/>"))).exits(0);
    assertThat(Cli.run("load", flags, write("fault.xml", soap("<s:Fault/>"))).exits(1).err())
        .contains("holds no");
  }

  @Test
  void aWsdlAndAReplyTogetherDescribeADataSet() throws IOException {
    Path file = write("reply.xml", reply(CHANGES));
    assertThat(load("--xsd", service(), "--xsd", file, "--row", "Part", file).exits(0).lines())
        .containsExactly(ROW);
  }

  @Test
  void aWsdlWithoutItsImportOrWithoutTypesIsRefused() throws IOException {
    Path service = service();
    Files.delete(dir.resolve("types.wsdl"));
    assertThat(Cli.run("schema", "--xsd", service).exits(2).err())
        .contains("service.wsdl:2", "the import of types.wsdl cannot be found");
    Path empty = write("empty.wsdl", "<description xmlns='http://www.w3.org/ns/wsdl'/>");
    assertThat(Cli.run("schema", "--xsd", empty).exits(2).err()).contains("has no schema");
  }
}
