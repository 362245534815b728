package dev.xsdtable.schema.internal.mapper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.internal.Xsds;
import dev.xsdtable.schema.internal.model.Column;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnNamesTest {
  private Xsds xsds;

  @BeforeEach
  void start(@TempDir Path directory) {
    xsds = new Xsds(directory);
  }

  private Map<String, String> namesByPath(String... nodes) {
    StringBuilder elements = new StringBuilder();
    StringBuilder attributes = new StringBuilder();
    for (String node : nodes) {
      if (node.startsWith("@")) {
        attributes.append("<xs:attribute name='%s'/>".formatted(node.substring(1)));
      } else {
        elements.append("<xs:element name='%s' type='xs:string'/>".formatted(node));
      }
    }
    xsds.row("<xs:sequence>" + elements + "</xs:sequence>" + attributes);
    return xsds.mapping().tables().get(0).shape().columns().stream()
        .filter(column -> column.xmlName() != null)
        .collect(Collectors.toMap(Column::xmlPath, Column::name));
  }

  @Test
  void clashesAreSettledWhateverTheOrder() {
    Map<String, String> expected =
        Map.of(
            "title",
            "title",
            "@title",
            "title_attr",
            "id",
            "id",
            "ID",
            "ID_2",
            "a_b",
            "a_b",
            "a-b",
            "a_b_3",
            "a_b_2",
            "a_b_2");
    assertThat(namesByPath("title", "@title", "id", "ID", "a_b", "a-b", "a_b_2"))
        .isEqualTo(expected);
    assertThat(namesByPath("a_b_2", "a-b", "a_b", "ID", "id", "@title", "title"))
        .isEqualTo(expected);
  }

  @Test
  void reservedPrefixesAreAvoidedEvenWhenASuffixWouldMakeOne() {
    xsds.settings(settings -> settings.provenance(true));
    namesByPath("_TABLE_x", "_partitionTime", "_file", "Größe");
    assertThat(xsds.columns())
        .map(line -> line.split(" ", -1)[0])
        .containsExactly(
            "x_TABLE_x", "x_partitionTime", "x_file_2", "Größe", "_file", "_line", "_loaded_at");
  }

  @Test
  void longNamesAreCutAndStayDistinct() {
    assertThat(namesByPath("n".repeat(310) + "a", "n".repeat(310) + "b").values())
        .containsExactlyInAnyOrder("n".repeat(300), "n".repeat(297) + "_2");
  }

  @Test
  void foreignNamespaceGivesTheSuffix() {
    xsds.row("<xs:attribute ref='xml:lang'/><xs:attribute name='lang'/>");
    assertThat(xsds.columns()).containsExactly("lang_xml STRING", "lang STRING");
    assertThat(xsds.column("lang_xml").xmlPath())
        .isEqualTo("@{http://www.w3.org/XML/1998/namespace}lang");
  }

  @ParameterizedTest
  @CsvSource({"CdtTrfTxInf, cdt_trf_tx_inf", "UBLExtension, ubl_extension", "a-b.c, a_b_c"})
  void tableIsNamedInSnakeCase(String element, String table) {
    xsds.declare("<xs:element name='" + element + "' type='xs:int'/>");
    assertThat(xsds.mapping().tables().get(0).name()).isEqualTo(table);
  }
}
