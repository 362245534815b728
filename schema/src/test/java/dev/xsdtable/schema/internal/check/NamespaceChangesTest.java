package dev.xsdtable.schema.internal.check;

import static dev.xsdtable.schema.internal.check.Project.lines;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamespaceChangesTest {
  private static final String ELEMENTS = "elementFormDefault='qualified'";

  @TempDir Path directory;
  private Project project;

  @BeforeEach
  void start() {
    project = new Project(directory);
    project.settings.xsds(List.of("orders.xsd"));
    project.table.row("Orders/Order");
  }

  @Test
  void aNewVersionsNamespaceIsOneWarning() throws IOException {
    version("urn:v1", ELEMENTS).accept();

    assertThat(lines(version("urn:v2", ELEMENTS).check()))
        .containsExactly(
            "WARNING orders.xsd:3: [namespace-changed] orders read Order in the namespace urn:v1"
                + " and would read it in the namespace urn:v2, so files of the earlier kind would"
                + " no longer load. To load both kinds, set --ignore-namespaces if only the"
                + " namespace differs, and otherwise give both XSDs and set --merge-versions. To"
                + " load only the new kind, write a new baseline.");
    assertThat(project.check("namespace-changed:orders")).isEmpty();
  }

  @Test
  void theSameNamespacesAreNoChangeInAnyForm() throws IOException {
    project.table.contexts(List.of("Orders/@day"));
    for (String forms : List.of("", ELEMENTS, ELEMENTS + " attributeFormDefault='qualified'")) {
      assertThat(version("urn:v1", forms).accept().check()).as(forms).isEmpty();
    }
  }

  @Test
  void theRootCountsWhereTheRowsHaveNoNamespace() throws IOException {
    version("urn:v1", "").accept();

    assertThat(version("urn:v2", "").check())
        .extracting(Finding::message)
        .singleElement()
        .asString()
        .startsWith("orders read Orders in the namespace urn:v1");
  }

  @Test
  void aColumnThatChangesItsFormIsNamed() throws IOException {
    version("urn:v1", ELEMENTS).accept();

    assertThat(version("urn:v1", ELEMENTS + " attributeFormDefault='qualified'").check())
        .extracting(Finding::message)
        .singleElement()
        .asString()
        .startsWith("orders.id read id in no namespace and would read it in the namespace urn:v1");
  }

  @Test
  void nothingStopsLoadingWhereNamespacesAreIgnored() throws IOException {
    version("urn:v1", ELEMENTS).accept();
    project.settings.reading(ReadOptions.builder().ignoreNamespaces(true).build());

    assertThat(version("urn:v2", ELEMENTS).check()).isEmpty();
  }

  @Test
  void aBaselineWithoutTheRowsNamespacesIsComparedAsFarAsItGoes() throws IOException {
    project.baseline(
        """
        {"xsdtableBaseline": 1, "table": "orders", "row": "Orders/Order", "columns": [
          {"name": "ref", "type": "STRING", "mode": "REQUIRED", "xml": "ref", "namespace": "urn:x"},
          {"name": "id", "type": "INT64", "mode": "NULLABLE", "xml": "@id"}]}""");

    assertThat(version("urn:v2", ELEMENTS).check())
        .extracting(finding -> finding.rule() + ":" + finding.column())
        .containsExactly("namespace-changed:ref");
  }

  private Project version(String namespace, String forms) throws IOException {
    Files.writeString(
        directory.resolve("orders.xsd"),
        """
        <xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' targetNamespace='%s' %s>
        <xs:element name='Orders'><xs:complexType><xs:sequence>
          <xs:element name='Order' maxOccurs='unbounded'><xs:complexType>
            <xs:sequence><xs:element name='ref' type='xs:string'/></xs:sequence>
            <xs:attribute name='id' type='xs:int'/>
          </xs:complexType></xs:element>
        </xs:sequence><xs:attribute name='day' type='xs:date'/></xs:complexType></xs:element>
        </xs:schema>"""
            .formatted(namespace, forms));
    return project;
  }
}
