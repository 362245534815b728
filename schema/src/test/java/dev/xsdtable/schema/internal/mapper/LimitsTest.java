package dev.xsdtable.schema.internal.mapper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.internal.Xsds;
import dev.xsdtable.schema.internal.format.BaselineFile;
import dev.xsdtable.schema.internal.model.Content;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private Xsds xsds;

  @BeforeEach
  void start(@TempDir Path directory) {
    xsds = new Xsds(directory);
  }

  /** Declares {@code levels} types, each of which has these children of the next. */
  private Xsds ladder(int levels, String... children) {
    StringBuilder types = new StringBuilder("<xs:element name='r' type='T0'/>");
    for (int level = 0; level < levels; level++) {
      types.append("<xs:complexType name='T%d'><xs:sequence>".formatted(level));
      for (String child : children) {
        types.append(
            "<xs:element name='%s' type='T%d' minOccurs='0'/>".formatted(child, level + 1));
      }
      types.append("</xs:sequence><xs:attribute name='v'/></xs:complexType>");
    }
    return xsds.declare(
        types
            + "<xs:simpleType name='T%d'><xs:list itemType='xs:int'/></xs:simpleType>"
                .formatted(levels));
  }

  private Content.Json.Reason reason(String column) {
    return ((Content.Json) xsds.column(column).content()).reason();
  }

  private Xsds withSample(String xml, int maxColumns) {
    return xsds.file("sample.xml", xml)
        .settings(s -> s.maxColumns(maxColumns).samples(List.of("sample.xml")));
  }

  @Test
  void recursionBecomesJsonWhereItStarts() {
    xsds.declare(
        """
        <xs:element name='r' type='Part'/>
        <xs:complexType name='Part'><xs:sequence>
          <xs:element name='part' type='Part' minOccurs='0' maxOccurs='9' nillable='true'/>
        </xs:sequence></xs:complexType>
        """);
    assertThat(xsds.columns()).containsExactly("part JSON REPEATED");
    assertThat(reason("part")).isEqualTo(Content.Json.Reason.RECURSION);
  }

  @Test
  void pathsEndAtFifteenNames() {
    assertThat(ladder(3000, "a").columns()).hasSize(30).contains("a.".repeat(14) + "a JSON");
    assertThat(reason("a.".repeat(14) + "a")).isEqualTo(Content.Json.Reason.DEPTH);
  }

  @Test
  void exponentialSchemaIsCutBreadthFirst() {
    List<String> columns = ladder(60, "a", "b", "c", "d", "e", "f", "g", "h", "i").columns();
    assertThat(columns).hasSize(2000).contains("i.i RECORD", "a.a.a RECORD", "i.i.i JSON");
    assertThat(reason("i.i.i")).isEqualTo(Content.Json.Reason.WIDTH);
  }

  @Test
  void exponentialGroupsAreNotExpanded() {
    StringBuilder groups = new StringBuilder();
    for (int i = 0; i < 80; i++) {
      groups.append(
          "<xs:group name='g%d'><xs:sequence><xs:group ref='g%2$d'/><xs:group ref='g%2$d'/>"
                  .formatted(i, i + 1)
              + "</xs:sequence></xs:group>");
    }
    groups.append(
        "<xs:group name='g80'><xs:sequence><xs:element name='a'/></xs:sequence></xs:group>");
    assertThat(xsds.row("<xs:group ref='g0'/>", groups.toString()).columns())
        .containsExactly("a STRING REPEATED");
  }

  @Test
  void samplesComeBeforeBreadth() {
    ladder(9, "a", "b");
    assertThat(withSample("<r><b><b><b v='1'/></b></b></r>", 12).columns())
        .hasSize(12)
        .contains("a JSON", "b.b.b.v STRING");
  }

  @Test
  void samplesThatDoNotFitKeepMostOfTheirValuesTyped() {
    ladder(9, "a", "b");
    assertThat(withSample("<r><a v='1'/><b><b v='1'/><b v='2'/></b></r>", 9).columns())
        .contains("a JSON", "b.b.v STRING");
  }

  private Xsds acceptAsBaseline() {
    return xsds.file("r.baseline.json", BaselineFile.write(xsds.mapping().tables().get(0)))
        .table(table -> table.baseline(Path.of("r.baseline.json")));
  }

  @Test
  void baselineKeepsRecordsAndJsonWhateverTheSamples() {
    ladder(9, "a", "b");
    List<String> accepted = withSample("<r><b><b v='1'/></b></r>", 9).columns();
    acceptAsBaseline();
    assertThat(withSample("<r><a><a v='1'/></a></r>", 3).columns()).isEqualTo(accepted);
    assertThat(withSample("<r><a><a v='1'/></a></r>", 500).columns()).isEqualTo(accepted);
    assertThat(reason("a")).isEqualTo(Content.Json.Reason.BASELINE);
  }

  @Test
  void rowTooWideForBigQueryKeepsTheChildrenOfItsBaselineAndSamples() {
    xsds.row(
        IntStream.rangeClosed(0, 10_000)
            .mapToObj(n -> "<xs:element name='f" + n + "' type='xs:int'/>")
            .collect(
                Collectors.joining("", "<xs:choice>", "</xs:choice><xs:attribute name='v'/>")));
    withSample("<r><f7>1</f7></r>", 2000);
    acceptAsBaseline();

    assertThat(withSample("<r><f3>1</f3></r>", 2000).columns())
        .containsExactly("f3 INT64", "f7 INT64", "_any STRING REPEATED", "v STRING");
  }

  @Test
  void baselineKeepsNamesAndNeverTightensAMode() {
    xsds.row("<xs:attribute name='id' type='xs:int'/>");
    acceptAsBaseline()
        .row(
            """
            <xs:sequence><xs:element name='id'><xs:complexType>
              <xs:attribute name='inner' use='required'/>
            </xs:complexType></xs:element></xs:sequence>
            <xs:attribute name='id' type='xs:int' use='required'/>
            """);
    assertThat(xsds.columns())
        .containsExactly("id_2 RECORD", "id_2.inner STRING REQUIRED", "id INT64");
    assertThat(xsds.column("id").required()).isTrue();
  }

  @Test
  void baselineKeepsANameWhenItsPathGainsANamespace() {
    xsds.row("<xs:attribute ref='xml:lang'/>");
    acceptAsBaseline().row("<xs:attribute name='lang'/><xs:attribute ref='xml:lang'/>");
    assertThat(xsds.column("lang").xmlName()).isEqualTo(new QName(XMLConstants.XML_NS_URI, "lang"));
  }
}
