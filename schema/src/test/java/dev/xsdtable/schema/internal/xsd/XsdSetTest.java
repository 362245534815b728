package dev.xsdtable.schema.internal.xsd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.Xsds;
import dev.xsdtable.schema.internal.model.ReadOptions;
import java.io.IOException;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.namespace.QName;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.SAXException;

class XsdSetTest {
  private static final String MONEY =
      Xsds.schema(
          "targetNamespace='urn:money'",
          "<xs:simpleType name='Cents'><xs:restriction base='xs:long'/></xs:simpleType>");

  @TempDir Path directory;
  private Xsds xsds;

  @BeforeEach
  void start() {
    xsds = new Xsds(directory);
  }

  private Xsds importing(String... locations) {
    String imports =
        Arrays.stream(locations)
            .map(at -> at.isEmpty() ? "" : "schemaLocation='" + at + "'")
            .map(at -> "<xs:import namespace='urn:money' " + at + "/>")
            .collect(Collectors.joining());
    return xsds.file(
        "main.xsd",
        Xsds.schema("xmlns:m='urn:money'", imports + "\n<xs:element name='r' type='m:Cents'/>"));
  }

  private Xsds catalog(String entries) {
    String root = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>%s</catalog>";
    return xsds.file("conf/catalog.xml", root.formatted(entries))
        .settings(settings -> settings.catalogs(List.of(Path.of("conf/catalog.xml"))));
  }

  private void assertResolved() {
    assertThat(xsds.columns()).containsExactly("value INT64 REQUIRED");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "my types/a+b.xsd",
        "my%20types/a+b.xsd",
        "My Types/A+B.XSD",
        ".\\my types\\a+b.xsd"
      })
  void relativePathsMayHoldSpacesAndBeSpeltAsOnWindows(String location) {
    importing(location).file("my types/a+b.xsd", MONEY);
    assertResolved();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<system systemId='http://127.0.0.1:1/v1/money.xsd' uri='../lib/money.xsd'/>",
        "<uri name='urn:money' uri='../lib/money.xsd'/>",
        "<group xml:base='../lib/'><public publicId='urn:money' uri='money.xsd'/></group>",
        "<rewriteURI uriStartString='http://127.0.0.1:1/v1/' rewritePrefix='../lib/'/>",
        "<systemSuffix systemIdSuffix='/money.xsd' uri='../lib/money.xsd'/>",
        "<nextCatalog catalog='../lib/next.xml'/>"
      })
  void catalogsRedirectImports(String entry) {
    importing("http://127.0.0.1:1/v1/money.xsd")
        .file("lib/money.xsd", MONEY)
        .file("lib/next.xml", "<catalog><uri name='urn:money' uri='money.xsd'/></catalog>");
    catalog(entry);
    assertResolved();
    assertThat(XsdSet.load(xsds.settings()).files())
        .map(file -> file.getFileName().toString())
        .contains("catalog.xml", "main.xsd", "money.xsd");
  }

  @Test
  void nothingIsFetchedAndTheErrorGivesTheCatalogLine() throws IOException {
    try (ServerSocketChannel server = ServerSocketChannel.open()) {
      server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      server.configureBlocking(false);
      String url = "http://127.0.0.1:" + server.socket().getLocalPort() + "/money.xsd";
      importing(url);
      catalog("<nextCatalog catalog='" + url + "'/>");
      xsds.file(
          "main.xsd",
          "<!DOCTYPE xs:schema SYSTEM '%s' [<!ENTITY %% more SYSTEM '%1$s'>%%more;]>".formatted(url)
              + Files.readString(directory.resolve("main.xsd")));

      assertThatThrownBy(xsds::mapping)
          .isInstanceOf(UsageException.class)
          .hasMessageStartingWith("main.xsd:2:")
          .hasMessageEndingWith("<uri name=\"" + url + "\" uri=\"money.xsd\"/>");
      assertThat(server.accept()).isNull();
    }
  }

  @Test
  void missingImportIsReportedOnceAndNamesAFileThatWouldServe() {
    String link = "<xs:import namespace='urn:money' schemaLocation='http://127.0.0.1:1/money'/>";
    xsds.declare(link + "<xs:include schemaLocation='part.xsd'/>")
        .file("part.xsd", Xsds.schema("", link))
        .file("broken.xsd", "<")
        .file("money-1.0.xsd", MONEY);

    assertThatThrownBy(xsds::mapping)
        .message()
        .containsOnlyOnce("cannot be found")
        .contains("money-1.0.xsd, in the same folder, has that namespace")
        .endsWith("<uri name=\"http://127.0.0.1:1/money\" uri=\"money-1.0.xsd\"/>");
  }

  @Test
  void internalEntitiesApply() {
    xsds.file(
        "main.xsd",
        "<!DOCTYPE xs:schema [<!ENTITY n 'xs:long'>]>"
            + Xsds.schema("", "<xs:element name='r' type='&n;'/>"));
    assertResolved();
  }

  @Test
  void xsdsAreFoundInJars() throws IOException {
    Path jar = directory.resolve("my types.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("x/all.xsd"));
      out.write(
          Xsds.schema("targetNamespace='urn:money'", "<xs:include schemaLocation='../y/m.xsd'/>")
              .getBytes(StandardCharsets.UTF_8));
      out.putNextEntry(new ZipEntry("y/m.xsd"));
      out.write(MONEY.getBytes(StandardCharsets.UTF_8));
    }
    importing("classpath:x/all.xsd").settings(settings -> settings.classpath(List.of(jar)));
    assertResolved();
    assertThat(XsdSet.load(xsds.settings()).files()).contains(jar);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "gone.xsd"})
  void furtherXsdServesAnImport(String location) {
    importing(location)
        .file("money.xsd", MONEY)
        .settings(settings -> settings.xsds(List.of("main.xsd", "money.xsd")));
    assertResolved();
  }

  @Test
  void firstCopyOfANamespaceCounts() {
    importing("a/money.xsd", "b/money.xsd").file("a/money.xsd", MONEY).file("b/money.xsd", MONEY);
    assertThat(xsds.findings()).isEmpty();

    xsds.file("b/money.xsd", MONEY.replace("xs:long", "xs:date"));
    assertResolved();
    assertThat(xsds.findings())
        .singleElement()
        .asString()
        .matches(".*money\\.xsd:\\d+:\\d+: \\[declared-twice] Cents.*");
  }

  @Test
  void chameleonIncludeIsRedefined() {
    xsds.file(
            "base.xsd",
            Xsds.schema(
                "elementFormDefault='qualified'",
                """
                <xs:element name='r' type='T'/>
                <xs:complexType name='T'><xs:sequence><xs:element name='a' type='xs:int'/>
                </xs:sequence></xs:complexType>
                """))
        .file(
            "main.xsd",
            Xsds.schema(
                "targetNamespace='urn:x' xmlns='urn:x'",
                """
                <xs:redefine schemaLocation='base.xsd'>
                  <xs:complexType name='T'><xs:complexContent><xs:extension base='T'>
                    <xs:attribute name='b'/>
                  </xs:extension></xs:complexContent></xs:complexType>
                </xs:redefine>
                """));
    assertThat(xsds.columns()).containsExactly("a INT64 REQUIRED", "b STRING");
    assertThat(xsds.column("a").xmlName()).isEqualTo(new QName("urn:x", "a"));
    assertThat(xsds.column("a").location()).hasToString("base.xsd:3:75");
  }

  @Test
  void assertionsAreIgnoredWithAWarning() {
    xsds.row("<xs:attribute name='a'/>\n<xs:assert test='@a gt 1'/>");
    assertThat(xsds.findings())
        .containsExactly(
            "main.xsd:3:28: [assertion-ignored] XSD 1.1's xs:assert is not checked: @a gt 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<xs:element name='r' type='Gone'/> | main.xsd:2:\\d+: .*Gone.*",
        "<xs:element name='r'>              | main.xsd:2:\\d+: .*xs:element.*",
        "<xs:elephant/>                     | main.xsd:2:\\d+: .*elephant.*",
        "<xs:simpleType name='a'><xs:restriction base='a'/></xs:simpleType>"
            + "<xs:element name='r' type='a'/> | main.xsd:2:\\d+: .*itself",
        "<xs:element name='r' substitutionGroup='r'/> | main.xsd:2:\\d+: .*itself",
      })
  void brokenXsdIsAUsageErrorWithItsPlace(String declarations, String message) {
    assertThatThrownBy(() -> xsds.declare(declarations).mapping())
        .isInstanceOf(UsageException.class)
        .hasMessageMatching(message);
  }

  @Test
  void validatorTakesTheDocumentsWithAHugeBound() throws Exception {
    xsds.row(
        """
        <xs:sequence maxOccurs='99999'><xs:element name='k'/><xs:element name='v'/></xs:sequence>
        <xs:attribute name='a' fixed='&lt;&#9;"'/>
        """);
    xsds.settings(settings -> settings.reading(ReadOptions.builder().validate(true).build()));
    String text = xsds.mapping().documents().documents().get(0).text();
    Validator validator = SchemaFactory.newDefaultInstance().newSchema(source(text)).newValidator();

    validator.validate(source("<r a='&lt;&#9;\"'><k/><v/><k/><v/></r>"));
    assertThatThrownBy(() -> validator.validate(source("<r><v/></r>")))
        .isInstanceOf(SAXException.class);
  }

  @Test
  void boundsThatMultiplyPastTheLimitAreLiftedWithANote() {
    xsds.row(
        """
        <xs:sequence maxOccurs='999'>
          <xs:element name='k'/><xs:element name='v' maxOccurs='998'/>
        </xs:sequence>
        """);
    xsds.settings(settings -> settings.reading(ReadOptions.builder().validate(true).build()));
    assertThat(xsds.findings())
        .singleElement()
        .asString()
        .endsWith("does not check maxOccurs=\"998\"");
  }

  private static StreamSource source(String text) {
    return new StreamSource(new StringReader(text));
  }
}
