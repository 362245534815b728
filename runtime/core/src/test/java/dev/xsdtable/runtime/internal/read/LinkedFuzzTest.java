package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.fuzz.FuzzTarget;
import dev.xsdtable.runtime.internal.read.link.Orphans;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.schema.internal.model.Mapping;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Any content of a feed with linked tables loads alike with and without the fast way, on any number
 * of threads, and with and without repairs if it needs none. If it is well-formed, it also loads
 * alike wherever it is cut, though small chunks have its parents streamed.
 */
public class LinkedFuzzTest extends FuzzTarget {
  static final String XSD =
      """
      <element name="feed"><complexType><sequence>
        <element name="day" type="string" minOccurs="0"/>
        <element name="o" minOccurs="0" maxOccurs="unbounded"><complexType><sequence>
          <element name="n" type="int" minOccurs="0"/>
          <element name="w" minOccurs="0"><complexType><sequence>
            <element name="l" minOccurs="0" maxOccurs="unbounded"><complexType><sequence>
              <element name="t" type="string" minOccurs="0"/>
              <element name="p" minOccurs="0" maxOccurs="unbounded"><complexType>
                <attribute name="k" type="int"/>
              </complexType></element>
            </sequence></complexType></element>
          </sequence></complexType></element>
          <element name="g" minOccurs="0"><complexType><sequence>
            <element name="t" type="string" minOccurs="0"/>
            <element name="q" minOccurs="0" maxOccurs="unbounded"><complexType>
              <attribute name="k" type="int"/>
            </complexType></element>
          </sequence></complexType></element>
        </sequence><attribute name="id" type="string"/></complexType></element>
      </sequence></complexType></element>
      """;

  static final Reading PLAIN =
      linked("feed/o feed/day", "feed/o/w/l", "feed/o/w/l/p", "feed/o/g/q");
  private static final Reading WITH_CONTEXT =
      linked("feed/o", "feed/o/w/l feed/o/n", "feed/o/w/l/p feed/o/@id");
  private static final int WHOLE = 1 << 16;

  static Reading linked(String... tables) {
    return Reading.of("", XSD, settings -> settings.link(true).provenance(true), tables);
  }

  @Override
  protected void check(byte[] input) {
    int hash = Arrays.hashCode(input) >>> 1;
    byte[] file = Bytes.concat("<feed><!--é-->".getBytes(UTF_8), input, "</feed>".getBytes(UTF_8));
    Reading strict = hash % 4 == 0 ? WITH_CONTEXT : PLAIN;
    Reading reading = hash % 3 == 0 ? strict.repairing() : strict;
    int chunkBytes = 1 + hash / 12 % (hash % 5 == 0 ? file.length : 40);
    String what = "in chunks of " + chunkBytes + " bytes: " + new String(file, UTF_8);

    Outcome whole = load(reading, file, WHOLE, 1, true);
    assertAlike(whole, load(reading, file, WHOLE, 1, false), what);
    Outcome cut = load(reading, file, chunkBytes, 1 + hash % 7 / 3, true);
    assertAlike(cut, load(reading, file, chunkBytes, 1, false), what);

    if (whole.failure() == null
        && whole.errors().stream().noneMatch(error -> error.contains("not well-formed"))) {
      // A parent that is rejected hides the damage in it, and a streamed one is cut differently.
      boolean isSound = whole.rejects().isEmpty();
      assertTrue(!isSound || cut.failure() == null, what);
      if (isSound) {
        assertEquals(whole, cut, what);
      }
      if (isSound && !reading.leniency().repair()) {
        assertEquals(whole, load(strict.repairing(), file, WHOLE, 1, true), what);
      }
    }
  }

  /** What the rows under a rejected parent have lost is counted only if they were converted. */
  private static void assertAlike(Outcome expected, Outcome found, String what) {
    assertEquals(expected.failure(), found.failure(), what);
    if (expected.failure() == null) {
      assertEquals(expected.tables(), found.tables(), what);
      assertEquals(expected.rejects(), found.rejects(), what);
      assertTrue(!expected.rejects().isEmpty() || expected.notes().equals(found.notes()), what);
    }
  }

  static Outcome load(Reading reading, byte[] file, int chunkBytes, int threads, boolean fast) {
    Mapping mapping = reading.mapping();
    ReadSettings settings =
        new ReadSettings(threads, null, Reading.CLOCK, chunkBytes).with(reading.leniency());
    try (FileConverter converter =
        new XmlFileConverter(mapping, table -> new Transcoder(mapping, table, fast), settings)) {
      Orphans orphans = new Orphans(mapping.tables(), Memory.HEAP);
      return Outcome.of(
          mapping,
          out -> orphans.filter(parts -> converter.convert(MemoryFile.of(file), parts), out));
    }
  }

  @Test
  void rowsThatTheFastWayHasMadeGoWithAParentThatHasNoEnd() {
    Outcome outcome = load("<o id='1'><w><l><p k='1'/><p k='2'/></w></o><o id='2'/>");

    assertThat(outcome.tables()).map(List::size).containsExactly(1, 0, 0, 0);
    assertThat(outcome.rejects()).extracting(DeadLetter::table).containsExactly("o");
  }

  @Test
  void aFaultCostsOnlyTheInnermostRecord() {
    Outcome outcome = load("<o><w><l><p k='1'/><p k='&'/><p k='3'/></l><l/></w></o>");

    assertThat(outcome.tables()).map(List::size).containsExactly(1, 2, 2, 0);
    assertThat(outcome.rejects()).extracting(DeadLetter::xml).containsExactly("<p k='&'/>");
  }

  @Test
  void aDamagedStartTagMakesALetterWhateverNamespaceItSeemsToHave() {
    Outcome outcome = load("<o xmlns='urn:other'id='1'/><o id='2'/>");

    assertThat(outcome.rows()).hasSize(1);
    assertThat(outcome.rejects())
        .extracting(DeadLetter::xml)
        .containsExactly("<o xmlns='urn:other'id='1'/>");
  }

  @Test
  void aRepairInACommentCountsWhereverItsParentIsCut() {
    String comment = "<!--" + "\u0011".repeat(60) + "-->";
    byte[] file =
        "<feed><o><g><t>a</t><q/>%s<q/></g></o><o><w>%s<l/></w></o></feed>"
            .formatted(comment, comment)
            .getBytes(UTF_8);

    for (int chunkBytes : List.of(1, 10, 40, WHOLE)) {
      assertThat(load(PLAIN.repairing(), file, chunkBytes, 1, true).notes().toString())
          .isEqualTo("[REPAIRED control-character=120@1:29]");
    }
  }

  @Test
  void aQuoteThatTakesInTheEndOfAStreamedParentFailsTheFileWithAReason() {
    byte[] file =
        "<feed><o><x k='%s</o><o<o>'><w><l/></w></x></o></feed>"
            .formatted("1".repeat(80))
            .getBytes(UTF_8);

    for (int chunkBytes = 1; chunkBytes < 20; chunkBytes++) {
      assertThat(load(PLAIN.repairing(), file, chunkBytes, 1, true).failure())
          .contains("not well-formed");
    }
  }

  @Test
  void damagedContextThatHoldsTheEndOfAStreamedParentFailsTheFileWithAReason() {
    byte[] file =
        "<feed><o><n>%s</o><o><w><l></n><w><l/><l/><l/></w></o></feed>"
            .formatted("1".repeat(80))
            .getBytes(UTF_8);

    for (int chunkBytes = 1; chunkBytes < 20; chunkBytes++) {
      assertThat(load(WITH_CONTEXT.repairing(), file, chunkBytes, 1, true).failure())
          .contains("not well-formed");
    }
  }

  @Test
  void aTagInADamagedRowThatMovesTheEndOfItsParentFailsTheFile() {
    Outcome outcome = load("<o><w><l><p k='<l>'/></l><l><t>lost</t></l></l></w></o>");

    assertThat(outcome.failure()).startsWith("f.xml:1:13: ").contains("end is in doubt");
  }

  @Test
  void aStreamedParentWithItsOwnStartTagInAnAttributeFailsTheFile() {
    byte[] file = "<feed><o><w><l/><l/><l/></w><x k='<o>'/></o></feed>".getBytes(UTF_8);

    for (int chunkBytes : List.of(1, 2, 5, WHOLE)) {
      assertThat(load(PLAIN, file, chunkBytes, 1, true).failure()).contains("is not closed");
    }
  }

  private static Outcome load(String content) {
    return load(PLAIN, ("<feed>" + content + "</feed>").getBytes(UTF_8), WHOLE, 1, true);
  }

  @Override
  protected List<String> seeds() {
    return List.of(
        "<day>1</day><o id='a'>\n<n>1</n>\n<w> <l><t>x</t><p k='1'/> <p k='2'/></l>\r\n<l/></w></o><o/>",
        "<o><g><t>a</t><q k='1'/><!-- c --><q/></g></o><o><w/><g/></o>",
        "<o><w><l><t>R&D &nbsp;</t><p k='x'/></l><l><t><![CDATA[</l>]]></t></l><?p?></w></o>",
        "<o xmlns:x='u'><n>x</n><w xmlns:y='v'><x:l/><l><p y:k='1'/></l>text</w></o>",
        "<o><w><l><p k='1'/></w></o><o><w><l><t></l></w></o><o><n>&</n><w><l/></w></o>",
        "<o id='1' id='2'><w><l/></w></o><o><w a><l><p/></l></w></o>");
  }

  @Override
  protected int shortSearch() {
    return 600;
  }
}
