package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest {
  private static final Reading FEED = Reading.of(Reading.FEED, "feed/r");
  private static final int GIGABYTE = 1 << 30;

  @ParameterizedTest
  @ValueSource(strings = {"", "<!DOCTYPE feed [<!ENTITY b 'bolts'>]>"})
  void manyReferencesAreNoAttack(String doctype) {
    String row = "<r><t>nuts &amp; " + (doctype.isEmpty() ? "bolts" : "&b;") + "</t></r>";
    Outcome outcome = FEED.readOnce(GeneratedFile.of(doctype + "<feed>", row, 150_000, "</feed>"));

    assertThat(outcome.rows()).hasSize(150_000).containsOnly("{'t':'nuts & bolts'}");
  }

  @ParameterizedTest
  @CsvSource({"<feed><r><t>, x", "<feed><r>, <t/>", "<feed><r id=\", x", "<feed><?p, x"})
  void anEndlessRecordIsRefused(String head, String repeated) {
    assertThat(FEED.readOnce(GeneratedFile.of(head, repeated, GIGABYTE, "")).failure())
        .startsWith("f.xml:1:7: ")
        .contains("past the limit of " + (XmlLimits.recordBytes(Memory.HEAP) >> 20) + " MiB");
  }

  @Test
  void anEndlessDoctypeIsRefused() {
    assertThat(
            FEED.readOnce(GeneratedFile.of("<!DOCTYPE feed [", "<!-- -->", GIGABYTE, "")).failure())
        .isEqualTo("f.xml:1:1: the DOCTYPE is not closed, or is past the limit of 1 MiB");
  }

  @Test
  void aLargeRecordLoads() {
    Outcome outcome =
        FEED.readOnce(GeneratedFile.of("<feed><r/><r><t>", "x", 9 << 20, "</t></r><r/></feed>"));

    assertThat(outcome.rows()).extracting(String::length).containsExactly(2, (9 << 20) + 8, 2);
  }

  @ParameterizedTest
  @CsvSource({"<total>, é&amp;]], </total>", "<!--, <r/>-é, -->", "<![CDATA[, <r/>], ]]>"})
  void textOutsideTheRowsMayHaveAnyLength(String head, String repeated, String tail) {
    InputFile file = GeneratedFile.of("<feed><r/>" + head, repeated, 1 << 19, tail + "<r/></feed>");
    List<Long> sizes = new ArrayList<>();

    try (XmlFileConverter converter = FEED.converter(ReadSettings.of(2))) {
      converter.convert(file, part -> sizes.add(part.textBytes()));
    }

    assertThat(sizes).hasSizeGreaterThan(8).allMatch(size -> size <= 256 << 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"<feed>", "<feed><r>"})
  void deepNestingIsRefused(String head) {
    assertThat(FEED.readOnce(GeneratedFile.of(head, "<a>", 100_000, "</r></feed>")).failure())
        .endsWith("elements are nested deeper than the limit of 1,000");
  }

  @Test
  void tooManyAttributesAreRefused() {
    String attributes =
        IntStream.range(0, 10_001).mapToObj(i -> " a" + i + "=''").collect(Collectors.joining());

    assertThat(FEED.readOnce(MemoryFile.of("<feed><r" + attributes + "/></feed>")).failure())
        .endsWith("an element has more attributes than the limit of 10,000");
  }

  @ParameterizedTest
  @CsvSource({
    "lol,  <r><t>&e9;</t></r>",
    "lol,  <r id=\"&e9;\"/>",
    "lol,  <total>&e9;</total>",
    "'',   <r><t>&e9;</t></r>",
    "<r/>, &e9;"
  })
  void entitiesThatMultiplyAreRefused(String seed, String use) {
    String xml = "<!DOCTYPE feed [" + multiplying(seed) + "]><feed>" + use + "</feed>";

    assertThat(FEED.readOnce(MemoryFile.of(xml)).failure())
        .endsWith("entity expansion is past the limit of 10,000,000 characters");
  }

  @ParameterizedTest
  @CsvSource({
    "<!ENTITY e \"%s\">,           <r><t>&e;</t></r>",
    "<!ATTLIST r id CDATA \"%s\">, <r/>",
    "<!ATTLIST r xmlns:p CDATA \"%s\">, <r/>"
  })
  void aLongTextThatIsUsedOftenIsRefused(String declaration, String row) {
    String head = "<!DOCTYPE feed [" + declaration.formatted("x".repeat(100_000)) + "]><feed>";

    assertThat(FEED.readOnce(GeneratedFile.of(head, row, 100_000, "</feed>")).failure())
        .endsWith("entity expansion is past the limit of 10,000,000 characters");
  }

  @Test
  void expansionInsideTheDoctypeIsRefused() {
    String inDefault = multiplying("x".repeat(1000)) + "<!ATTLIST r id CDATA '&e9;'>";
    String inParameter = "<!ENTITY % a 'x'><!ENTITY % b '<!ENTITY &#37; c \"&#37;a;&#37;a;\">'>%b;";

    for (String subset : List.of(inDefault, inParameter)) {
      assertThat(FEED.readOnce(MemoryFile.of("<!DOCTYPE feed [" + subset + "]><feed/>")).failure())
          .startsWith("f.xml:1:1: the DOCTYPE cannot be used: ")
          .containsAnyOf("entity expansion is past the limit", "parameter entities");
    }
  }

  private static String multiplying(String seed) {
    StringBuilder subset = new StringBuilder("<!ENTITY e0 '" + seed + "'>");
    for (int i = 1; i <= 9; i++) {
      subset.append("<!ENTITY e" + i + " '" + ("&e" + (i - 1) + ";").repeat(10) + "'>");
    }
    return subset.toString();
  }
}
