package dev.xsdtable.schema.internal.check;

import static dev.xsdtable.schema.internal.check.Project.element;
import static dev.xsdtable.schema.internal.check.Project.lines;
import static dev.xsdtable.schema.internal.check.Project.record;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.ReadOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarningsTest {
  private Project project;

  @BeforeEach
  void start(@TempDir Path directory) {
    project = new Project(directory);
  }

  @Test
  void aSubtreeHeldAsJsonFailsOnlyOnRequest() {
    project.xsd(
        """
        <xs:element name='Order' type='Part'/>
        <xs:complexType name='Part'><xs:sequence>
          <xs:element name='part' type='Part' minOccurs='0'/>
        </xs:sequence></xs:complexType>""");
    assertThat(lines(project.check()))
        .containsExactly(
            "WARNING orders.xsd:4: [json-subtree] orders.part is held as JSON because its type, Part, contains itself. No value is lost; waive this rule to accept it.");
    assertThat(Checks.exitStatus(project.check())).isZero();
    assertThat(statusFailingOnWarning()).isEqualTo(1);
    assertThat(statusFailingOnWarning("json-subtree:part")).isZero();
  }

  @Test
  void aNarrowedDecimalFailsOnlyOnRequest() {
    project.order(element("price", "decimal", "1")).settings.decimal(ColumnType.NUMERIC);
    assertThat(Checks.exitStatus(project.check())).isZero();
    assertThat(statusFailingOnWarning()).isEqualTo(1);
    assertThat(statusFailingOnWarning("decimal-narrowed:price")).isZero();
  }

  @Test
  void aBoundThatTheValidatorCannotCountIsNoted() {
    project.order("<xs:sequence maxOccurs='99999'>", element("k", "int", "1"), "</xs:sequence>");
    project.settings.reading(ReadOptions.builder().validate(true).build());
    assertThat(lines(project.check()))
        .containsExactly(
            "NOTE orders.xsd:3: [bound-ignored] validate does not check maxOccurs=\"99999\"");
  }

  @Test
  void aWideSchemaGivesAFewLines() {
    project.order(
        IntStream.range(0, 40)
            .mapToObj(i -> record("r" + i, element("x", "int", "1")))
            .toArray(String[]::new));
    project.settings.maxColumns(40);
    List<Finding> findings = project.check("json-subtree:r0");
    assertThat(findings).hasSize(39);
    assertThat(lines(Findings.byCause(findings, false)))
        .hasSize(4)
        .startsWith(
            "WARNING orders.xsd:5: [json-subtree] orders.r1 is held as JSON because its columns would take the table past maxColumns.")
        .endsWith(
            "WARNING [json-subtree] 36 more warnings have this cause (--all-findings lists them). No value is lost. To choose what gets typed columns, name typical files in --sample and set --prune, or raise --max-columns.");
    assertThat(project.check("json-subtree:*")).isEmpty();
  }

  private int statusFailingOnWarning(String... waivers) {
    return Checks.exitStatus(
        Checks.run(project.mapping(), Map.of(), List.of(), List.of(waivers), true));
  }
}
