package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each construct of XSD 1.1, in loads with and without {@code --validate}. */
class Xsd11Test {
  private static final String PAYMENTS =
      """
      <complexType name="Pay"><attribute name="kind" type="string"/></complexType>
      <complexType name="Card"><complexContent><extension base="t:Pay"><sequence>
        <element name="ref"><simpleType><restriction base="string"><length value="4"/></restriction></simpleType></element>
        <element name="fee" type="int"/>
      </sequence></extension></complexContent></complexType>
      <element name="r" type="t:Pay">
        <alternative test="@kind='card'" type="t:Card"/>
        <alternative test="@kind='cash'"><complexType><complexContent><extension base="t:Pay"><sequence>
          <element name="change" type="decimal"/><element name="fee" type="int" maxOccurs="2"/>
        </sequence></extension></complexContent></complexType></alternative>
        <alternative type="error"/>
      </element>
      """;

  @TempDir Path dir;

  private void schema(String file, String attributes, String declarations) throws IOException {
    Files.writeString(
        dir.resolve(file),
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' xmlns:o='urn:o'"
            + " xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning' "
            + (attributes.contains("targetNamespace") ? "" : "targetNamespace='urn:t' ")
            + attributes
            + ">"
            + declarations
            + "</schema>");
  }

  private void schema(String declarations) throws IOException {
    schema("main.xsd", "", declarations);
  }

  private void row(String content) throws IOException {
    schema("<element name='r'><complexType>" + content + "</complexType></element>");
  }

  private Cli load(String attributes, String content, Object... flags) {
    String xml = "<t:r xmlns:t='urn:t' xmlns:o='urn:o' " + attributes + ">" + content + "</t:r>";
    return Cli.runWithInput(
        xml,
        "load",
        "--xsd",
        dir.resolve("main.xsd"),
        "--row",
        "/r",
        List.of(flags),
        "--to",
        "-",
        "-");
  }

  /** Returns the row of a valid record, with single quotes. */
  private String valid(String attributes, String content) {
    String row = load(attributes, content).exits(0).out();
    assertThat(load(attributes, content, "--validate").exits(0).out()).isEqualTo(row);
    return row.strip().replace('"', '\'');
  }

  private void invalid(String attributes, String content, String fault) {
    assertThat(load(attributes, content, "--validate").exits(1).err()).contains(fault);
  }

  @Test
  void anElementHasTheColumnsOfAllItsAlternatives() throws IOException {
    schema(PAYMENTS);
    assertThat(valid("kind='card'", "<ref>0042</ref><fee>1</fee>"))
        .isEqualTo("{'ref':'0042','fee':[1],'kind':'card'}");
    assertThat(valid("kind='cash'", "<change>1.50</change><fee>1</fee><fee>2</fee>"))
        .isEqualTo("{'fee':[1,2],'change':'1.5','kind':'cash'}");
    String typed = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:type='t:Card'";
    assertThat(valid(typed, "<ref>0042</ref><fee>1</fee>")).contains("0042");
    invalid("kind='card'", "<ref>42</ref><fee>1</fee>", "cvc-length-valid");
    invalid("kind='card'", "<ref>0042</ref>", "fee");
    assertThat(load("", "<fee>1</fee>", "--validate").err()).contains("[partly-validated]");
  }

  @Test
  void alternativesThatDisagreeOnATypeKeepTheText() throws IOException {
    schema(
        """
        <complexType name="A"><sequence><element name="v" type="int"/><element ref="t:r" minOccurs="0"/></sequence></complexType>
        <complexType name="B"><sequence><element name="v" type="date"/></sequence><attribute name="b"/></complexType>
        <element name="r"><alternative test="@b" type="t:B"/><alternative type="t:A"/></element>
        """);
    assertThat(valid("", "<v>007</v><t:r b=''><v>2024-03-01</v></t:r>"))
        .isEqualTo("{'v':'007','r':{'v':'2024-03-01','b':''}}");
    invalid("", "<v>seven</v>", "seven");
  }

  @Test
  void anAlternativeMayComeFromAnotherNamespace() throws IOException {
    schema(
        "other.xsd",
        "targetNamespace='urn:o' elementFormDefault='qualified'",
        "<complexType name='O'><sequence><element name='far' type='int'/></sequence><attribute name='k'/></complexType>");
    schema(
        """
        <import namespace="urn:o" schemaLocation="other.xsd"/>
        <element name="r"><alternative test="@k" type="o:O"/>
          <alternative><complexType><sequence><element name="near" type="int"/></sequence></complexType></alternative>
        </element>
        """);
    assertThat(valid("k='x'", "<o:far>1</o:far>")).isEqualTo("{'far':1,'k':'x'}");
    assertThat(valid("", "<near>2</near>")).isEqualTo("{'near':2}");
  }

  @Test
  void openContentIsAWildcard() throws IOException {
    String open =
        "<openContent mode='%s'><any namespace='##other' processContents='lax'/></openContent>"
            + "<sequence><element name='a' type='int'/><element name='b' type='int'/></sequence>";
    row(open.formatted("interleave"));
    assertThat(valid("", "<a>1</a><o:x/><b>2</b>")).startsWith("{'a':1,'b':2,'_any':['<o:x");
    row(open.formatted("suffix"));
    assertThat(valid("", "<a>1</a><b>2</b><o:x/>")).contains("_any");
    invalid("", "<a>1</a><o:x/><b>2</b>", "cvc-complex-type.2.4");
  }

  @Test
  void defaultsReachEachTypeOnce() throws IOException {
    schema(
        "main.xsd",
        "defaultAttributes='t:common'",
        """
        <defaultOpenContent><any namespace="##other" processContents="skip"/></defaultOpenContent>
        <attributeGroup name="common"><attribute name="rev" type="int" default="1"/></attributeGroup>
        <complexType name="Base"><sequence><element name="a">
          <complexType defaultAttributesApply="false"/></element></sequence></complexType>
        <element name="r"><complexType><complexContent><extension base="t:Base">
          <sequence><element name="b" type="int"/></sequence></extension></complexContent></complexType></element>
        """);
    assertThat(valid("", "<a/><b>2</b><o:x/>"))
        .startsWith("{'a':true,'b':2,'_any':['<o:x")
        .endsWith("'rev':1}");
  }

  @Test
  void anOverrideReplacesDeclarationsThroughIncludes() throws IOException {
    schema("codes.xsd", "", "<simpleType name='Code'><restriction base='int'/></simpleType>");
    schema(
        "base.xsd",
        "",
        "<include schemaLocation='codes.xsd'/><element name='r'><complexType><attribute name='c' type='t:Code'/></complexType></element>");
    schema(
        "<override schemaLocation='base.xsd'><simpleType name='Code'><restriction base='string'/></simpleType></override>");
    assertThat(valid("c='007'", "")).isEqualTo("{'c':'007'}");
  }

  @Test
  void theNewBuiltInTypesMeanWhatTheySay() throws IOException {
    row(
        """
        <attribute name="at" type="dateTimeStamp"/><attribute name="took" type="dayTimeDuration"/>
        <attribute name="term" type="yearMonthDuration"/><attribute name="any" type="anyAtomicType"/>
        <attribute name="day"><simpleType><restriction base="date"><explicitTimezone value="prohibited"/></restriction></simpleType></attribute>
        """);
    assertThat(
            valid(
                "at='2024-03-01T10:00:00+01:00' took='PT5M' term='P2M' any='01' day='2024-03-01'",
                ""))
        .startsWith("{'at':'2024-03-01T09:00:00")
        .endsWith("'took':'PT5M','term':'P2M','any':'01','day':'2024-03-01'}");
    for (String bad :
        List.of("at='2024-03-01T10:00:00'", "took='P1M'", "term='P1D'", "day='2024-03-01+01:00'")) {
      invalid(bad, "", "cvc-pattern-valid");
    }
  }

  @Test
  void anAllGroupMayRepeatAndHoldAWildcard() throws IOException {
    row(
        "<all><element name='a' type='int' maxOccurs='3'/><element name='b' type='int'/>"
            + "<any notNamespace='##local' minOccurs='0' processContents='skip'/></all>");
    assertThat(valid("", "<a>1</a><b>2</b><a>3</a>")).startsWith("{'a':[1,3],'b':2");
  }

  @Test
  void anElementMaySubstituteForSeveralHeads() throws IOException {
    schema(
        """
        <element name="x" type="int" abstract="true"/><element name="y" type="int"/>
        <element name="both" type="int" substitutionGroup="t:x t:y"/>
        <element name="r"><complexType><sequence><element ref="t:y"/></sequence></complexType></element>
        """);
    assertThat(valid("", "<t:both>1</t:both>")).isEqualTo("{'both':1}");
  }

  @Test
  void aLocalDeclarationMayNameItsNamespace() throws IOException {
    row(
        "<sequence><element name='a' targetNamespace='urn:o' type='int'/></sequence>"
            + "<attribute name='b' targetNamespace='urn:o' type='int' inheritable='true'/>");
    assertThat(valid("o:b='2'", "<o:a>1</o:a>")).isEqualTo("{'a':1,'b':2}");
  }

  @Test
  void whatIsForXsd11IsReadUnlessTheAuthorOffersAFallback() throws IOException {
    row(
        "<attribute name='a' type='int' vc:minVersion='1.1'/><attribute name='a' vc:minVersion='1.2'/>");
    assertThat(valid("a='1'", "")).isEqualTo("{'a':1}");
    row(
        "<attribute name='a' type='int' vc:minVersion='1.1'/><attribute name='a' vc:maxVersion='1.1'/>");
    assertThat(valid("a='1'", "")).isEqualTo("{'a':'1'}");
  }
}
