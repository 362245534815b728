package dev.xsdtable.schema.internal.mapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.Xsds;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.model.WhiteSpace;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueTypesTest {
  private Xsds xsds;

  @BeforeEach
  void start(@TempDir Path directory) {
    xsds = new Xsds(directory);
  }

  private Xsds attributeOf(String simpleType) {
    return xsds.row(
        "<xs:attribute name='v'><xs:simpleType>" + simpleType + "</xs:simpleType></xs:attribute>");
  }

  private Xsds restricted(String base, String facets) {
    String declared = facets.replaceAll("(\\w+)=(\\S+)", "<xs:$1 value='$2'/>");
    return attributeOf("<xs:restriction base='xs:" + base + "'>" + declared + "</xs:restriction>");
  }

  @ParameterizedTest
  @CsvSource({
    "token, '', STRING",
    "gYear, '', STRING",
    "boolean, '', BOOL",
    "float, '', FLOAT64",
    "dateTime, '', TIMESTAMP",
    "date, '', DATE",
    "time, '', TIME",
    "hexBinary, '', BYTES",
    "NMTOKENS, '', STRING REPEATED",
    "integer, '', INT64",
    "long, '', INT64",
    "unsignedLong, '', NUMERIC",
    "unsignedLong, maxInclusive=99, INT64",
    "integer, maxExclusive=9223372036854775808, INT64",
    "integer, maxInclusive=9223372036854775808, NUMERIC",
    "integer, totalDigits=18, INT64",
    "integer, totalDigits=19, NUMERIC",
    "integer, totalDigits=29, NUMERIC",
    "integer, totalDigits=30, BIGNUMERIC",
    "integer, enumeration=1 enumeration=99999999999999999999, NUMERIC",
    "decimal, '', BIGNUMERIC",
    "decimal, fractionDigits=2, BIGNUMERIC",
    "decimal, totalDigits=9, NUMERIC",
    "decimal, totalDigits=10, BIGNUMERIC",
    "decimal, totalDigits=29 fractionDigits=9, NUMERIC",
    "decimal, totalDigits=30 fractionDigits=9, BIGNUMERIC",
    "decimal, totalDigits=18 fractionDigits=17, BIGNUMERIC",
    "decimal, minInclusive=0 maxExclusive=100 fractionDigits=2, NUMERIC",
    "decimal, minInclusive=-90 maxInclusive=90, BIGNUMERIC",
  })
  void columnTypeFollowsTypeAndFacets(String base, String facets, String column) {
    assertThat(restricted(base, facets).columns()).containsExactly("v " + column);
  }

  @ParameterizedTest
  @CsvSource({
    "xs:int xs:unsignedByte, INT64",
    "xs:float xs:double, FLOAT64",
    "xs:date xs:dateTime, STRING",
    "xs:NMTOKENS xs:token, STRING",
    "xs:NMTOKENS, STRING REPEATED"
  })
  void unionHasItsMembersTypeIfTheyAgree(String members, String column) {
    assertThat(attributeOf("<xs:union memberTypes='" + members + "'/>").columns())
        .containsExactly("v " + column);
  }

  @ParameterizedTest
  @CsvSource({
    "string, '', PRESERVE",
    "normalizedString, '', REPLACE",
    "anyURI, '', COLLAPSE",
    "string, whiteSpace=collapse, COLLAPSE"
  })
  void whiteSpaceIsTheFacets(String base, String facets, WhiteSpace expected) {
    assertThat(restricted(base, facets).valueType("v").whiteSpace()).isEqualTo(expected);
  }

  @Test
  void enumerationIsEnforcedAndDescribed() {
    restricted("string", "enumeration=NEW enumeration=OLD");
    assertThat(xsds.valueType("v").enumeration()).containsExactly("NEW", "OLD");
    assertThat(xsds.column("v").description()).isEqualTo("One of: NEW, OLD.");
  }

  @Test
  void rangeIsThatOfTheJavaTypeThatHoldsTheValue() {
    assertThat(restricted("short", "maxInclusive=5").valueType("v").max()).isEqualTo(32767);
    assertThat(restricted("positiveInteger", "").valueType("v").max()).isNull();
    ValueType small = restricted("positiveInteger", "maxExclusive=100").valueType("v");
    assertThat(small.min()).isEqualTo(1);
    assertThat(small.max()).isEqualTo(Integer.MAX_VALUE);
  }

  @Test
  void narrowingWarnsOnlyWhereTheFacetsProveNothing() {
    xsds.settings(settings -> settings.decimal(ColumnType.NUMERIC));
    assertThat(restricted("decimal", "totalDigits=5").findings()).isEmpty();
    assertThat(restricted("decimal", "").columns()).containsExactly("v NUMERIC");
    assertThat(xsds.findings())
        .singleElement()
        .asString()
        .matches("main.xsd:2:\\d+: \\[decimal-narrowed] r.v is NUMERIC.*");
  }

  @Test
  void facetThatIsNoNumberIsAnError() {
    assertThatThrownBy(() -> restricted("int", "maxInclusive=ten").mapping())
        .isInstanceOf(UsageException.class)
        .hasMessageMatching("main.xsd:2:\\d+: xs:maxInclusive \"ten\" is not a number");
  }
}
