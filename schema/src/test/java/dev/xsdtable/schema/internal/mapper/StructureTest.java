package dev.xsdtable.schema.internal.mapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.Xsds;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Wildcard;
import java.nio.file.Path;
import java.util.List;
import javax.xml.namespace.QName;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructureTest {
  private Xsds xsds;

  @BeforeEach
  void start(@TempDir Path directory) {
    xsds = new Xsds(directory);
  }

  /** Expands a content model in which {@code (} is a sequence, and {@code [} a choice. */
  private static String model(String shorthand) {
    return shorthand
        .replaceAll("([a-z])", "<xs:element name='$1' type='xs:int'/>")
        .replace("(", "<xs:sequence>")
        .replace(")", "</xs:sequence>")
        .replace("[", "<xs:choice>")
        .replace("]", "</xs:choice>")
        .replaceAll("(/?>)\\?", " minOccurs='0'$1")
        .replaceAll("(/?>)\\*", " maxOccurs='99999'$1")
        .replaceAll("(/?>)!", " minOccurs='0' maxOccurs='0'$1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(a b? c*)       | a REQUIRED, b, c REPEATED",
        "((?a b) c)      | a, b, c REQUIRED",
        "[a]             | a REQUIRED",
        "[a b]           | a, b",
        "[(a b) b]       | a, b REQUIRED",
        "[(a b) (b a)]   | a REQUIRED, b REQUIRED",
        "(a a)           | a REPEATED",
        "(a b a)         | a REPEATED, b REQUIRED, _order REPEATED",
        "([a b] [a b])   | a REPEATED, b REPEATED, _order REPEATED",
        "(*a)            | a REPEATED",
        "(*k v?)         | k REPEATED, v REPEATED, _order REPEATED",
        "(h ([*a b]))    | h REQUIRED, a REPEATED, b REPEATED, _order REPEATED",
        "(a* b*)         | a REPEATED, b REPEATED",
        "(a b! (!c))     | a REQUIRED",
      })
  void modesFollowEveryEnclosingGroup(String content, String expected) {
    assertThat(
            String.join(", ", xsds.row(model(content)).columns()).replaceAll(" INT64| STRING", ""))
        .isEqualTo(expected);
  }

  @Test
  void attributesFollowElementsInTheOrderWritten() {
    xsds.row(
        """
        <xs:all><xs:element name='e' type='xs:int'/></xs:all>
        <xs:attributeGroup ref='second'/>
        <xs:attribute name='own' use='required'/>
        <xs:attributeGroup ref='first'/>
        """,
        """
        <xs:attributeGroup name='first'><xs:attribute name='a' default='x'/></xs:attributeGroup>
        <xs:attributeGroup name='second'><xs:attribute name='b'/></xs:attributeGroup>
        """);
    assertThat(xsds.columns())
        .containsExactly("e INT64 REQUIRED", "b STRING", "own STRING REQUIRED", "a STRING");
    assertThat(xsds.column("a").defaultValue()).isEqualTo("x");
  }

  @Test
  void arraysHoldNeitherNullsNorArrays() {
    xsds.row(
        """
        <xs:sequence>
          <xs:element name='one' type='xs:int' nillable='true'/>
          <xs:element name='many' type='xs:int' nillable='true' maxOccurs='2'/>
          <xs:element name='flags' nillable='true' maxOccurs='2'><xs:complexType/></xs:element>
          <xs:element name='lists' type='xs:IDREFS' maxOccurs='2'/>
        </xs:sequence>
        """);
    assertThat(xsds.columns())
        .containsExactly(
            "one INT64",
            "many RECORD REPEATED",
            "many.value INT64",
            "flags RECORD REPEATED",
            "flags.value STRING",
            "lists RECORD REPEATED",
            "lists.value STRING REPEATED");
  }

  @Test
  void contentOfANilElementWithAttributesIsNullable() {
    xsds.row(
        """
        <xs:sequence>
          <xs:element name='plain' type='Price'/>
          <xs:element name='nil' type='Price' nillable='true' default='0'/>
        </xs:sequence>
        """,
        """
        <xs:complexType name='Price'><xs:simpleContent><xs:extension base='xs:int'>
          <xs:attribute name='unit' use='required'/>
        </xs:extension></xs:simpleContent></xs:complexType>
        """);
    assertThat(xsds.columns())
        .contains("plain.value INT64 REQUIRED", "nil.value INT64", "nil.unit STRING REQUIRED");
    assertThat(xsds.column("nil.value").defaultValue()).isEqualTo("0");
    assertThat(xsds.column("plain.value").defaultValue()).isNull();
  }

  @Test
  void emptyOpenAndMixedContent() {
    xsds.row(
        """
        <xs:sequence>
          <xs:element name='flag' minOccurs='0'><xs:complexType/></xs:element>
          <xs:element name='free'/>
          <xs:element name='text'><xs:complexType mixed='true'/></xs:element>
          <xs:element name='rich'><xs:complexType mixed='true'>
            <xs:sequence><xs:element name='b' type='xs:string'/></xs:sequence>
          </xs:complexType></xs:element>
          <xs:any namespace='urn:b urn:a'/>
          <xs:any namespace='urn:c'/>
        </xs:sequence>
        <xs:anyAttribute namespace='##other'/>
        """);
    assertThat(xsds.columns())
        .containsExactly(
            "flag BOOL",
            "free STRING REQUIRED",
            "text STRING REQUIRED",
            "rich RECORD REQUIRED",
            "rich.b STRING REQUIRED",
            "rich._xml STRING",
            "_any STRING REPEATED",
            "_any_attributes JSON");
    assertThat(xsds.column("free").content()).isEqualTo(new Content.Xml());
    assertThat(xsds.column("_any").wildcard())
        .isEqualTo(new Wildcard(false, List.of("urn:a", "urn:b", "urn:c")));
    assertThat(xsds.column("_any_attributes").wildcard().admits("")).isFalse();
  }

  @Test
  void rowWithoutChildrenStillHasAColumn() {
    assertThat(xsds.declare("<xs:element name='r' type='xs:date'/>").columns())
        .containsExactly("value DATE REQUIRED");
    assertThat(xsds.row("").columns()).containsExactly("value STRING");
  }

  @Test
  void rowOfAnyTypeTakesEveryType() {
    xsds.declare("<xs:element name='r'/><xs:complexType name='T'/>");
    assertThat(xsds.columns())
        .containsExactly(
            "_any STRING REPEATED", "_any_attributes JSON", "_type STRING", "_xml STRING");
    assertThat(xsds.mapping().tables().get(0).shape().types()).contains(new QName("T"));
  }

  @Test
  void wildcardOfANestedAttributeGroupCounts() {
    xsds.row(
        "<xs:attributeGroup ref='outer'/>",
        """
        <xs:attributeGroup name='outer'><xs:attributeGroup ref='inner'/></xs:attributeGroup>
        <xs:attributeGroup name='inner'><xs:anyAttribute/></xs:attributeGroup>
        """);
    assertThat(xsds.columns()).containsExactly("_any_attributes JSON");
  }

  @Test
  void eachMemberOfASubstitutionGroupHasAColumn() {
    xsds.row(
        "<xs:sequence><xs:element ref='pet' maxOccurs='9'/></xs:sequence>",
        """
        <xs:element name='pet' type='xs:decimal' abstract='true'/>
        <xs:element name='dog' substitutionGroup='pet' type='xs:int'/>
        <xs:element name='pup' substitutionGroup='dog'/>
        <xs:element name='cat' substitutionGroup='pet'/>
        """);
    assertThat(xsds.columns())
        .containsExactly(
            "dog INT64 REPEATED",
            "pup INT64 REPEATED",
            "cat BIGNUMERIC REPEATED",
            "_order STRING REPEATED");
  }

  private static final String SHAPES =
      """
      <xs:complexType name='Any' abstract='true'>
        <xs:attribute name='id' type='xs:decimal' use='required'/>
      </xs:complexType>
      <xs:complexType name='Count'><xs:complexContent><xs:extension base='Any'>
        <xs:attribute name='n' type='xs:int' use='required'/>
      </xs:extension></xs:complexContent></xs:complexType>
      <xs:complexType name='Day'><xs:complexContent><xs:extension base='Any'>
        <xs:attribute name='n' type='xs:date'/>
      </xs:extension></xs:complexContent></xs:complexType>
      <xs:complexType name='Whole'><xs:complexContent><xs:restriction base='Any'>
        <xs:attribute name='id' type='xs:int' use='required'/>
      </xs:restriction></xs:complexContent></xs:complexType>
      """;

  @Test
  void derivedTypesShareWhatTheyInheritAndKeepTheirOwnTypes() {
    xsds.declare("<xs:element name='r' type='Any'/>" + SHAPES);
    assertThat(xsds.columns())
        .containsExactly("id BIGNUMERIC REQUIRED", "n_Count INT64", "n_Day DATE", "_type STRING");
    assertThat(xsds.column("n_Count").required()).isTrue();
    assertThat(xsds.column("n_Day").onlyInTypes()).containsExactly(new QName("Day"));
    assertThat(xsds.column("n_Day").xmlPath()).isEqualTo("@n[Day]");
  }

  @Test
  void blockedDerivationsAddNoColumns() {
    xsds.declare("<xs:element name='r' type='Any' block='extension'/>" + SHAPES);
    assertThat(xsds.columns()).containsExactly("id BIGNUMERIC REQUIRED", "_type STRING");
  }

  @Test
  void nameDeclaredWithTwoTypesTakesBoth() {
    xsds.row(
        """
        <xs:choice>
          <xs:sequence><xs:element name='k' type='xs:int'/><xs:element name='v' type='xs:int'/>
          </xs:sequence>
          <xs:element name='v' type='xs:date'/>
        </xs:choice>
        """);
    assertThat(xsds.columns()).containsExactly("k INT64", "v STRING REQUIRED");
  }

  @Test
  void documentationIsTheNearestAndFitsBigQuery() {
    String note = "<xs:annotation><xs:documentation>%s</xs:documentation></xs:annotation>";
    xsds.row(
        "<xs:sequence><xs:element ref='a'>%s</xs:element><xs:element ref='b'/></xs:sequence>"
            .formatted(note.formatted("Used\n   <i>here</i>.")),
        "<xs:element name='a'>%s</xs:element><xs:element name='b'>%s</xs:element>"
            .formatted(note.formatted("Anywhere."), note.formatted("😀".repeat(900))));
    assertThat(xsds.column("a").description()).isEqualTo("Used here.");
    assertThat(xsds.column("b").description()).isEqualTo("😀".repeat(511) + "…");
  }

  @Test
  void groupThatContainsItselfIsAnError() {
    xsds.row(
        "<xs:group ref='g'/>",
        "<xs:group name='g'><xs:sequence><xs:group ref='g'/></xs:sequence></xs:group>");
    assertThatThrownBy(xsds::mapping)
        .isInstanceOf(UsageException.class)
        .hasMessageMatching("main.xsd:2:\\d+: .*in terms of itself");
  }
}
