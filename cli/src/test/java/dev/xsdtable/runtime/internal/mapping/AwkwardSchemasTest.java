package dev.xsdtable.runtime.internal.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.cli.internal.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ordinary schemas that converters are known to refuse or to get wrong, from XSD to row. */
class AwkwardSchemasTest {
  @TempDir Path directory;

  private List<String> rows(String xsd, String xml, String options) throws IOException {
    return Examples.load(directory, xsd, xml, options).exits(0).lines().stream()
        .map(row -> row.replace('"', '\''))
        .toList();
  }

  @Test
  void rowsMayHaveOnlyTextAndAttributes() throws IOException {
    String xsd =
        """
        <xs:sequence><xs:element name='row' maxOccurs='unbounded'><xs:complexType><xs:simpleContent>
          <xs:extension base='xs:string'><xs:attribute name='id' type='xs:int'/></xs:extension>
        </xs:simpleContent></xs:complexType></xs:element></xs:sequence>
        """;
    assertThat(rows(xsd, "<r><row id='1'/><row id='2'>bolt</row></r>", "--row r/row"))
        .containsExactly("{'value':'','id':1}", "{'value':'bolt','id':2}");
  }

  @Test
  void elementInEveryBranchOfAChoiceIsOneScalar() throws IOException {
    String xsd =
        """
        <xs:choice>
          <xs:sequence><xs:element ref='a'/><xs:element ref='b'/></xs:sequence>
          <xs:element ref='b'/>
        </xs:choice>

        <xs:element name='a' type='xs:int'/><xs:element name='b' type='xs:int'/>
        """;
    assertThat(rows(xsd, "<r><a>1</a><b>2</b></r>", "")).containsExactly("{'a':1,'b':2}");
    assertThat(rows(xsd, "<r><b>2</b></r>", "")).containsExactly("{'b':2}");
  }

  @Test
  void dataDeeperThanBigQueryNestsIsKept() throws IOException {
    String xsd =
        """
        <xs:sequence><xs:element name='part' type='Part'/></xs:sequence>

        <xs:complexType name='Part'>
          <xs:sequence><xs:element name='part' type='Part' minOccurs='0'/></xs:sequence>
          <xs:attribute name='n' type='xs:int'/>
        </xs:complexType>
        """;
    String xml = "<r>" + "<part>".repeat(19) + "<part n='7'/>" + "</part>".repeat(19) + "</r>";
    assertThat(rows(xsd, xml, ""))
        .containsExactly("{'part':".repeat(20) + "{'n':7}" + "}".repeat(20));
  }

  @Test
  void sequenceWithAHugeBoundKeepsItsOrderAndValidates() throws IOException {
    String xsd =
        """
        <xs:sequence maxOccurs='99999'>
          <xs:element name='k' type='xs:string'/><xs:element name='v' type='xs:int' minOccurs='0'/>
        </xs:sequence>
        """;
    assertThat(rows(xsd, "<r><k>a</k><k>b</k><v>2</v></r>", "--validate"))
        .containsExactly("{'k':['a','b'],'v':[2],'_order':['k','k','v']}");
    Examples.load(directory, xsd, "<r><v>2</v></r>", "--validate").exits(1);
  }

  @Test
  void boundsThatMultiplyThroughNamedGroupsValidate() throws IOException {
    String xsd =
        """
        <xs:group ref='loop' maxOccurs='999'/>

        <xs:group name='loop'><xs:sequence>
          <xs:element name='k' type='xs:string'/><xs:group ref='segment' maxOccurs='999'/>
        </xs:sequence></xs:group>
        <xs:group name='segment'><xs:sequence>
          <xs:element name='v' type='xs:int'/><xs:element name='w' type='xs:int' maxOccurs='999'/>
        </xs:sequence></xs:group>
        """;
    assertThat(rows(xsd, "<r><k>a</k><v>1</v><w>2</w></r>", "--validate"))
        .containsExactly("{'k':['a'],'v':[1],'w':[2],'_order':['k','v','w']}");
    Examples.load(directory, xsd, "<r><k>a</k><w>2</w><v>1</v></r>", "--validate").exits(1);
  }

  @Test
  void xsiTypeMayNarrowASimpleRowOrItem() throws IOException {
    String xsd =
        """
        <xs:sequence><xs:element name='n' type='xs:int' nillable='true' maxOccurs='9'/></xs:sequence>

        <xs:simpleType name='Digit'>
          <xs:restriction base='xs:int'><xs:maxInclusive value='9'/></xs:restriction>
        </xs:simpleType>
        """;
    String xml =
        "<r xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><n xsi:type='Digit'>7</n></r>";
    assertThat(rows(xsd, xml, "")).containsExactly("{'n':[{'value':7}]}");
    assertThat(rows(xsd, xml, "--row r/n --validate")).containsExactly("{'value':7}");
  }

  @Test
  void rowWithMoreKindsOfChildrenThanBigQueryHasColumnsKeepsThemAll() throws IOException {
    String xsd =
        """
        <xs:sequence>
          <xs:element name='id' type='xs:int'/><xs:element ref='fact' maxOccurs='unbounded'/>
        </xs:sequence>

        <xs:element name='fact' type='xs:int' abstract='true'/>
        """
            + IntStream.range(0, 10_000)
                .mapToObj(n -> "<xs:element name='f" + n + "' substitutionGroup='fact'/>")
                .collect(Collectors.joining());
    Path sample = Files.writeString(directory.resolve("sample.xml"), "<r><f7>1</f7></r>");
    String xml = "<r><id>1</id><f7>2</f7><f9999>3</f9999></r>";
    Cli load = Examples.load(directory, xsd, xml, List.of("--sample", sample)).exits(0);

    assertThat(load.out().replace('"', '\''))
        .isEqualTo("{'id':1,'f7':[2],'_any':['<f9999>3</f9999>'],'_order':['id','f7','_any']}\n");
    assertThat(load.err()).contains("children-as-xml");
  }

  @Test
  void memberFromAnotherModuleAsksForItsXsdAndLoadsWithIt() throws IOException {
    String xsd =
        """
        <xs:sequence><xs:element ref='feature'/></xs:sequence>

        <xs:element name='feature' type='xs:string' abstract='true'/>
        """;
    Path module =
        Files.writeString(
            directory.resolve("roads.xsd"),
            """
            <xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:roads'>
              <xs:import/><xs:element name='road' substitutionGroup='feature'/>
            </xs:schema>""");
    String xml = "<r><road xmlns='urn:roads'>A1</road></r>";

    assertThat(Examples.load(directory, xsd, xml, "").exits(1).err())
        .contains("give the XSD of the namespace \"urn:roads\" too");
    assertThat(Examples.load(directory, xsd, xml, List.of("--xsd", module)).exits(0).lines())
        .containsExactly("{\"road\":\"A1\"}");
  }

  @Test
  void xmlLangNeedsNoImportEvenToValidate() throws IOException {
    assertThat(rows("<xs:attribute ref='xml:lang'/>", "<r xml:lang='cy'/>", "--validate"))
        .containsExactly("{'lang':'cy'}");
  }

  @Test
  void bareNameFindsAMemberOfAGroupInsideAnEnvelope() throws IOException {
    String xsd =
        """
        <xs:sequence><xs:element ref='pet'/></xs:sequence>

        <xs:element name='pet' type='xs:string' abstract='true'/>
        <xs:element name='cat' substitutionGroup='pet'/>
        """;
    String xml = "<s:Envelope xmlns:s='urn:s'><s:Body><r><cat>Tom</cat></r></s:Body></s:Envelope>";
    assertThat(rows(xsd, xml, "--row cat")).containsExactly("{'value':'Tom'}");
  }

  @Test
  void excludedChildStaysOutOfTheInnerXml() throws IOException {
    String xsd =
        """
        <xs:sequence><xs:element name='t'><xs:complexType mixed='true'>
          <xs:sequence><xs:element name='pin' type='xs:int'/></xs:sequence>
        </xs:complexType></xs:element></xs:sequence>
        """;
    assertThat(rows(xsd, "<r><t>a<pin>1234</pin>b</t></r>", "--exclude t/pin"))
        .containsExactly("{'t':{'_xml':'ab'}}");
  }
}
