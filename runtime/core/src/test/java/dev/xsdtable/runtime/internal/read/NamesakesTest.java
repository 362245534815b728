package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.codec.MappingCodec;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Elements that look like rows and are none, with the XSDs of two versions of one format. */
class NamesakesTest {
  private static final String XSD =
      """
      <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="%s"
          elementFormDefault="qualified">
        <element name="wiki"><complexType><choice minOccurs="0" maxOccurs="unbounded">
          <element name="page" type="int"/>
          <element name="old"><complexType><sequence>
            <element name="page" type="int" maxOccurs="unbounded"/>
          </sequence></complexType></element>
          <any namespace="##other"/>
        </choice></complexType></element>
        <element name="ack" type="string"/>
        <element name="box"><complexType><sequence>
          <any maxOccurs="unbounded"/>
        </sequence></complexType></element>
        %s
      </schema>
      """;
  private static final String ONE = "<wiki xmlns='urn:1'><page>1</page></wiki>";
  private static final String TWO = "<wiki xmlns='urn:2'><page>2</page><page>3</page></wiki>";
  private static final String NAMESAKE = "<page xmlns='urn:2'>0</page>";

  private static final List<String> xsds = new ArrayList<>();

  @BeforeAll
  static void writeXsds(@TempDir Path dir) throws IOException {
    String global = "<element name='page' type='int'/>";
    xsds.add(Files.writeString(dir.resolve("1.xsd"), XSD.formatted("urn:1", "")).toString());
    xsds.add(Files.writeString(dir.resolve("2.xsd"), XSD.formatted("urn:2", global)).toString());
  }

  @Test
  void aDocumentOfTheOtherVersionFailsItsFile() {
    for (String xml : List.of(TWO, ONE + TWO, TWO + ONE)) {
      assertThat(read(xml, "wiki/page").failure())
          .contains(
              "<wiki> is in namespace \"urn:2\", but the rows are read from namespace \"urn:1\"",
              "{urn:2}wiki or {urn:1}wiki");
    }
  }

  @Test
  void soDoesOneInAnEnvelope() {
    assertThat(read("<box xmlns='urn:1'>" + ONE + TWO + "</box>", "box/wiki/page").failure())
        .contains("<wiki> is in namespace \"urn:2\"", "\"urn:1\"");
  }

  @Test
  void aBareNameOfBothVersionsIsRefusedWithPathsThatChoose() {
    assertThat(mapping("page").findings())
        .singleElement()
        .asString()
        .contains("{urn:1}wiki/page", "/{urn:2}page");
  }

  @Test
  void aPathThatChoseItsNamespaceCountsTheOthers() {
    Outcome outcome = read(ONE + TWO, "{urn:1}wiki/page");
    assertThat(outcome.failure()).isNull();
    assertThat(outcome.rows()).containsExactly("{'value':1}");
    assertThat(outcome.notes())
        .containsExactly(
            "ROW_NAME wiki/page in namespace \"urn:2\"=2",
            "OTHER_ROOT wiki in namespace \"urn:2\"=1");
    assertThat(read(TWO, "{urn:1}page").notes())
        .containsExactly("ROW_NAME wiki/page in namespace \"urn:2\"=2", "NO_ROWS f.xml=1");
  }

  @Test
  void eachVersionMayHaveItsTable() {
    Outcome outcome = read(ONE + TWO, "wiki/page", "{urn:2}wiki/page");
    assertThat(outcome.tables())
        .containsExactly(List.of("{'value':1}"), List.of("{'value':2}", "{'value':3}"));
    assertThat(outcome.notes()).isEmpty();
    assertThat(outcome.failure()).isNull();
  }

  @Test
  void oneTablesChoiceDoesNotSpeakForAnother() {
    assertThat(read(TWO, "{urn:1}wiki/page", "wiki/old").failure()).contains("urn:1", "urn:2");
  }

  @Test
  void aStoredMappingKeepsTheChoiceAndFailsWithoutIt() {
    String stored = MappingCodec.write(mapping("{urn:1}wiki/page"));
    assertThat(new Reading(MappingCodec.read(stored)).read(TWO).failure()).isNull();
    String released = stored.replaceFirst("\"chosenNamespaces\": ?\\[[^]]*],", "");
    assertThat(new Reading(MappingCodec.read(released)).read(TWO).failure()).contains("urn:2");
  }

  @Test
  void aNamesakeBesideTheRowsIsCountedAndFailsOnlyAFileWithoutRows() {
    String others = NAMESAKE.repeat(3);
    Outcome outcome =
        read("<wiki xmlns='urn:1'>" + others + "<page>1</page>" + others + "</wiki>", "wiki/page");
    assertThat(outcome.failure()).isNull();
    assertThat(outcome.notes()).containsExactly("ROW_NAME wiki/page in namespace \"urn:2\"=6");
    assertThat(read("<wiki xmlns='urn:1'>" + others + "</wiki>", "wiki/page").failure())
        .contains("urn:1", "urn:2");
  }

  @Test
  void anElementWithARowsNameOnAnotherPathIsCounted() {
    String pages = "<page>7</page><page>8</page>";
    assertThat(
            read(
                    "<wiki xmlns='urn:1'><page>1</page><old>"
                        + pages
                        + "</old><new>"
                        + pages
                        + "</new></wiki>",
                    "wiki/page")
                .notes())
        .contains("ROW_NAME wiki/old/page=2", "ROW_NAME wiki/new/page=2");
  }

  @Test
  void aDocumentWithAnotherRootIsCounted() {
    String xml = ONE + "<ack xmlns='urn:1'>a</ack>" + ONE + "<ack xmlns='urn:1'/>" + ONE;
    for (String row : List.of("wiki/page", "{urn:1}page")) {
      Outcome outcome = read(xml, row);
      assertThat(outcome.rows()).hasSize(3);
      assertThat(outcome.notes()).containsExactly("OTHER_ROOT ack=2");
    }
  }

  @Test
  void anEnvelopeThatHoldsRowsIsNotCounted() {
    String empty = "<box xmlns='urn:1'><ack/></box>";
    String full = "<box xmlns='urn:1'><ack/>" + ONE + "<ack/></box>";
    assertThat(read(full + empty + full, "{urn:1}page").notes())
        .containsExactly("OTHER_ROOT box=1");
  }

  /** Reads a text, and checks that its ranges give the same, wherever they are cut. */
  private static Outcome read(String xml, String... rows) {
    Reading reading = new Reading(mapping(rows));
    assertThat(reading.mapping().findings()).isEmpty();
    Outcome whole = reading.read(xml);
    InputFile file = MemoryFile.of(xml);
    for (int size = 1; size < file.size(); size += 7) {
      try (FileConverter converter =
          reading.converter(new ReadSettings(1, null, Reading.CLOCK, size))) {
        List<FileRange> ranges = converter.split(file, size);
        assertThat(
                Outcome.of(
                    reading.mapping(),
                    out -> ranges.forEach(range -> converter.convert(file, range, out))))
            .as("%s", ranges)
            .usingRecursiveComparison()
            .ignoringFields(whole.failure() == null ? new String[0] : new String[] {"notes"})
            .isEqualTo(whole);
      }
    }
    return whole;
  }

  private static Mapping mapping(String... rows) {
    List<TableSettings> tables = new ArrayList<>();
    Arrays.stream(rows)
        .forEach(
            row -> tables.add(TableSettings.builder().name("t" + tables.size()).row(row).build()));
    return Mappings.build(MappingSettings.builder().xsds(xsds).tables(tables).build());
  }
}
