package dev.xsdtable.schema.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.infer.XsdInferrer.OtherNamespaces;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.SchemaDocuments.Document;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XsdInferrerTest {
  private static final String XSI =
      " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xmlns:xs='http://www.w3.org/2001/XMLSchema'";

  @TempDir Path directory;

  @Test
  void readsLikeTheXml() throws Exception {
    List<Document> documents =
        infer(
            OtherNamespaces.DECLARE,
            "<feed><r id='1'><zip>02134</zip><price cur='EUR'>1</price></r></feed>",
            "<feed><r id='2'><zip>10115</zip><tag>a</tag><tag>b</tag><price>2.5</price></r><r/></feed>");
    assertThat(documents)
        .containsExactly(
            new Document(
                "inferred.xsd",
                """
                <?xml version="1.0" encoding="UTF-8"?>
                <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
                  <xs:element name="feed">
                    <xs:complexType>
                      <xs:sequence>
                        <xs:element name="r" minOccurs="0" maxOccurs="unbounded">
                          <xs:complexType>
                            <xs:sequence>
                              <xs:element name="zip" type="xs:string" minOccurs="0"/>
                              <xs:element name="tag" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>
                              <xs:element name="price" nillable="true" minOccurs="0">
                                <xs:complexType>
                                  <xs:simpleContent>
                                    <xs:extension base="xs:decimal">
                                      <xs:attribute name="cur" type="xs:string"/>
                                    </xs:extension>
                                  </xs:simpleContent>
                                </xs:complexType>
                              </xs:element>
                            </xs:sequence>
                            <xs:attribute name="id" type="xs:long"/>
                          </xs:complexType>
                        </xs:element>
                      </xs:sequence>
                    </xs:complexType>
                  </xs:element>
                </xs:schema>
                """));
    assertThat(columns())
        .containsExactly(
            "zip STRING",
            "tag STRING[]",
            "price RECORD",
            "price.value BIGNUMERIC",
            "price.cur STRING",
            "id INT64");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0;-7;9223372036854775807          | INT64
      1;2.5                             | BIGNUMERIC
      true;false                        | BOOL
      2024-02-29                        | DATE
      23:59:59.5                        | TIME
      2024-03-01T12:00:00Z;2024-03-01T12:00:00.25+02:00 | TIMESTAMP
      12;02134                          | STRING
      7;7E2D                            | STRING
      7E2                               | STRING
      +49                               | STRING
      -0                                | STRING
      1.                                | STRING
      1;                                | STRING
      1; 2                              | STRING
      1;true                            | STRING
      9223372036854775808               | STRING
      0.1234567890123456789             | STRING
      2023-02-29                        | STRING
      2023-13-01                        | STRING
      0000-01-01                        | STRING
      2024-03-01Z                       | STRING
      2024-03-01T12:00:00.1234567Z      | STRING
      9999-12-31T23:00:00-05:00         | STRING
      2024-03-01T12:00:00Z;2024-03-01T12:00:00 | STRING
      """)
  void typesAreCautious(String values, String type) throws Exception {
    infer(
        OtherNamespaces.DECLARE,
        Arrays.stream(values.split(";", -1))
            .map(v -> "<r><v>" + v + "</v></r>")
            .toArray(String[]::new));
    assertThat(columns()).containsExactly("v " + type);
  }

  @Test
  void childrenInAnyOrderStaySingle() throws Exception {
    infer(OtherNamespaces.DECLARE, "<r><a>1</a><b>x</b></r>", "<r><b>y</b><a>2</a></r>");
    assertThat(columns()).containsExactly("a INT64", "b STRING");
  }

  @Test
  void onlyChildrenThatInterleaveShareAChoice() throws Exception {
    infer(OtherNamespaces.DECLARE, "<r><id>1</id><add>1</add><del>1</del><add>2</add><end/></r>");
    assertThat(columns())
        .containsExactly("id INT64", "add INT64[]", "del INT64[]", "end STRING", "_order STRING[]");
  }

  @Test
  void mixedContentRecursionAndNil() throws Exception {
    infer(
        OtherNamespaces.DECLARE,
        "<r"
            + XSI
            + "><t>use <b>two</b></t><n xsi:nil='true'/><p><p><p><p/></p></p></p><name><name>x</name></name></r>",
        "<r><n>5</n></r>");
    assertThat(columns())
        .contains("t.b STRING", "t._xml STRING", "n INT64", "p.p.p JSON", "name.name STRING");
  }

  @Test
  void aSpaceBetweenChildrenIsTextUnlessItIsLayout() throws Exception {
    infer(
        OtherNamespaces.DECLARE,
        "<r><words><i>Homo</i> <i>faber</i></words><lines><i>a</i>\n<i>b</i></lines>"
            + "<padded> <i>a</i> <i>b</i> </padded><end><i>a</i> </end></r>");
    assertThat(columns())
        .filteredOn(column -> column.contains("_xml"))
        .containsExactly("words._xml STRING");
  }

  @Test
  void aBareRowNameHasOneTypeWhereverItStands() throws Exception {
    infer(
        OtherNamespaces.DECLARE,
        "<feed><new><r><a>1</a></r></new><old><r><b>x</b></r></old></feed>",
        "<r c='true'/>");
    assertThat(columns()).containsExactly("a INT64", "b STRING", "c BOOL");
  }

  @Test
  void anUnqualifiedRowKeepsOneTypeUnderAnyNamespace() throws Exception {
    infer(
        OtherNamespaces.DECLARE,
        "<p:f xmlns:p='urn:p'><r a='1'/></p:f>",
        "<q:f xmlns:q='urn:q'><r b='x'/></q:f>",
        "<r c='true'/>");
    assertThat(columns()).containsExactly("a INT64", "b STRING", "c BOOL");
  }

  @Test
  void insideARowItsNameMayMeanSomethingElse() throws Exception {
    infer(OtherNamespaces.DECLARE, "<feed><r><r>1</r></r></feed>");
    assertThat(columns()).containsExactly("r INT64");
  }

  @Test
  void otherNamespacesGetDocumentsOfTheirOwnOrWildcards() throws Exception {
    String sample =
        "<f xmlns='urn:f?a&amp;b' xmlns:g='urn:geo'><r xml:lang='en_US' g:srs='4326'><g:lat>1.5</g:lat><plain xmlns=''>1</plain></r></f>";
    assertThat(infer(OtherNamespaces.DECLARE, sample))
        .extracting(Document::id)
        .containsExactly("inferred.xsd", "g.xsd", "xml.xsd");
    assertThat(columns())
        .containsExactly("lat BIGNUMERIC", "plain INT64", "lang STRING", "srs INT64");
    assertThat(infer(OtherNamespaces.WILDCARD, sample)).hasSize(1);
    assertThat(columns()).contains("_any STRING[]", "plain INT64", "_any_attributes JSON");
  }

  @Test
  void xsiTypesAreDeclared() throws Exception {
    infer(
        OtherNamespaces.DECLARE,
        "<r"
            + XSI
            + " xsi:type='Car'><doors>4</doors><n xsi:type='xs:int'>1</n><a xsi:type='T'><x/></a><b xsi:type='T'/></r>",
        "<r" + XSI + " xsi:type='Bike'><gears>3</gears></r>");
    assertThat(columns())
        .contains("doors INT64", "gears INT64", "_type STRING", "n STRING", "a STRING", "b STRING");
  }

  @Test
  void namesThatAreReallyDataAreRefused() {
    String sample =
        IntStream.range(0, 20_001)
            .mapToObj(i -> "<k" + i + "/>")
            .collect(Collectors.joining("", "<r>", "</r>"));
    assertThatThrownBy(() -> infer(OtherNamespaces.DECLARE, sample))
        .isInstanceOf(XMLStreamException.class)
        .hasMessageContaining("too many for columns");
  }

  /** Infers the XSD, and has the JDK validate the samples against it. */
  private List<Document> infer(OtherNamespaces namespaces, String... samples) throws Exception {
    XsdInferrer inferrer = new XsdInferrer(List.of("r"), namespaces);
    for (String sample : samples) {
      inferrer.add(
          XMLInputFactory.newDefaultFactory().createXMLStreamReader(new StringReader(sample)));
    }
    List<Document> documents = inferrer.documents();
    for (Document document : documents) {
      Files.writeString(directory.resolve(document.id()), document.text());
    }
    Validator validator =
        SchemaFactory.newDefaultInstance()
            .newSchema(directory.resolve("inferred.xsd").toFile())
            .newValidator();
    for (String sample : samples) {
      validator.validate(new StreamSource(new StringReader(sample)));
    }
    return documents;
  }

  private List<String> columns() {
    MappingSettings settings =
        MappingSettings.builder()
            .directory(directory)
            .xsds(List.of("inferred.xsd"))
            .tables(List.of(TableSettings.builder().row("r").build()))
            .build();
    List<PlacedColumn> columns = PlacedColumn.allOf(Mappings.build(settings).tables().get(0));
    assertThat(columns).noneMatch(c -> c.column().mode() == Mode.REQUIRED);
    return columns.stream()
        .map(
            c ->
                c.path()
                    + " "
                    + c.column().type()
                    + (c.column().mode() == Mode.REPEATED ? "[]" : ""))
        .toList();
  }
}
