package dev.xsdtable.runtime.internal.read;

import static dev.xsdtable.runtime.internal.read.TwoReadings.plainRows;
import static dev.xsdtable.runtime.internal.read.TwoReadings.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Damages documents at random, and holds the reader against the JDK's parse of the whole. */
class MutationTest {
  private static final int ROUNDS = Integer.getInteger("mutation.rounds", 4000);

  private static final List<String> RECORDS =
      List.of(
          "<r id='%d'/>",
          "<r id=\"%d\" a='/>' b=\"'\">é&amp;&#x1F600;</r>",
          "<r id='%d'>\r\n <t>a</t>\r\n <rr/><ar>r</ar>\r\n</r\n>",
          "<r id='%d'><r><r/></r><t a='>'>x > y</t></r>",
          "<r id='%d'><!-- </r> --><![CDATA[<r>]]]]><?p </r>?></r>");
  private static final List<String> FILLERS =
      List.of("", "", "\n  ", "<!-- <r/> -->", "<total>1&lt;<![CDATA[<r/>]]></total>", "<?p <r>?>");
  private static final List<String> INSERTS =
      List.of(
          "<",
          ">",
          "/",
          "&",
          ";",
          "'",
          "\"",
          "=",
          " ",
          "\r",
          "\n",
          "r",
          "é",
          "\1",
          "!",
          "?",
          "-",
          "]",
          "<r>",
          "</r>",
          "<r/>",
          "<t>",
          "</t>",
          "<!--",
          "-->",
          "<![CDATA[",
          "]]>",
          "<?p ",
          "?>");

  @Test
  void givesTheRightRowsOrACleanRefusal() {
    Random random = new Random(20_240_301);
    int wellFormed = 0;
    int recovered = 0;
    for (int round = 0; round < ROUNDS; round++) {
      List<String> records = new ArrayList<>();
      StringBuilder content = new StringBuilder();
      for (int id = 0; id < 4; id++) {
        records.add(pick(RECORDS, random).formatted(id));
        content.append(pick(FILLERS, random)).append(records.get(id));
      }
      int at = random.nextInt(content.length());
      int end = Math.min(content.length(), at + random.nextInt(3));
      content.replace(at, end, random.nextInt(4) == 0 ? "" : pick(INSERTS, random));
      String xml = "<feed>" + content + "</feed>";

      Outcome outcome = read(xml, 1 << 16);
      assertThat(read(xml, 1 + random.nextInt(xml.length()))).as(xml).isEqualTo(outcome);
      List<String> expected = plainRows(xml);
      if (expected != null) {
        wellFormed++;
        assertThat(outcome.failure()).as(xml).isNull();
        assertThat(outcome.rejects()).as(xml).isEmpty();
        assertThat(outcome.rows()).as(xml).isEqualTo(expected);
      } else if (outcome.failure() == null) {
        recovered++;
        assertOnlyTheDamageIsSetAside(xml, outcome, records, "<feed>".length() + at);
      }
    }
    assertThat(wellFormed).isGreaterThan(ROUNDS / 10);
    assertThat(recovered).isGreaterThan(ROUNDS / 10);
  }

  private static void assertOnlyTheDamageIsSetAside(
      String xml, Outcome outcome, List<String> records, int damage) {
    assertThat(outcome.rejects()).as(xml).isNotEmpty();
    String rest = xml;
    int from = damage - outcome.rejects().get(0).xml().length();
    for (DeadLetter letter : outcome.rejects()) {
      assertThat(plainRows("<feed>" + letter.xml() + "</feed>")).as(xml).isNull();
      assertThat(records).as(xml).noneMatch(record -> letter.xml().indexOf(record) > 0);
      // Other records may have the same text in them.
      int start = rest.indexOf(letter.xml(), from);
      rest = rest.substring(0, start) + rest.substring(start + letter.xml().length());
      from = start;
    }
    assertThat(outcome.rows()).as(xml).isEqualTo(plainRows(rest));
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
