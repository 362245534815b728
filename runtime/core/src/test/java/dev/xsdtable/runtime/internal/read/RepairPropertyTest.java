package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.repair.Repair;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Writes random feeds twice, soundly and as a careless program would, and holds the repair of one
 * against a strict reading of the other.
 */
class RepairPropertyTest {
  private static final int ROUNDS = Integer.getInteger("repair.rounds", 500);
  private static final Leniency REPAIR = new Leniency(true, null);

  /** XML 1.1 has references to control characters, so the sound feed can say what is meant. */
  private static final String XML_11 = "<?xml version='1.1'?>";

  private static final List<String> SOUND_TEXTS =
      List.of(
          "a ",
          "é",
          "😀",
          "\r\n",
          "\n",
          "\r",
          "&amp;nbsp;",
          "&#x10000;",
          "&#38;",
          "> ",
          "&lt;p:q ");
  private static final List<String> SOUND_MARKUP =
      List.of(
          "<![CDATA[& &nbsp; &#1; <p:q>]]>",
          "<!-- & &nbsp; <p:q ' -->",
          "<?p & &nbsp; <p:q> ?>",
          "<p:q p:a='>' xmlns:p='u?a&amp;b'><p:q/></p:q>",
          "<t xml:lang=\"'\"\n/>");

  private record Fault(Repair kind, String careless, String sound) {}

  private static final List<Fault> IN_TEXT =
      List.of(
          new Fault(Repair.BARE_AMPERSAND, "& ", "&amp; "),
          new Fault(Repair.BARE_AMPERSAND, "&copy=", "&amp;copy="),
          new Fault(Repair.HTML_ENTITY, "&nbsp;", "&#160;"),
          new Fault(Repair.HTML_ENTITY, "&NewLine;", "&#10;"),
          new Fault(Repair.HTML_ENTITY, "&acE;", "&#x223E;&#x333;"),
          new Fault(Repair.CONTROL_CHARACTER, "\33", "&#27;"),
          new Fault(Repair.CONTROL_CHARACTER, "&#x0B;", "&#11;"),
          new Fault(Repair.SURROGATE_PAIR, "&#xD83D;&#56832;", "😀"));
  private static final Fault PREFIX =
      new Fault(Repair.UNDECLARED_PREFIX, "<p:q p:a='1'/>", "<q a='1'/>");

  @Test
  void aWellFormedFeedIsNotChangedEvenBesideARecordThatIsRepaired() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      Feed feed = new Feed(seed, false);
      String xml = feed.careless + "</feed>";
      Outcome strict = TwoReadings.read(xml, 1 << 13);

      Outcome beside = feed.repair(xml.replace("<feed>", "<feed><r>&</r>"));

      assertThat(strict.rows()).as(xml).isEqualTo(TwoReadings.plainRows(xml));
      assertThat(feed.repair(xml)).as(xml).isEqualTo(strict);
      assertThat(beside.rows().subList(1, beside.rows().size())).as(xml).isEqualTo(strict.rows());
      assertThat(beside.notes()).as(xml).containsExactly("REPAIRED bare-ampersand=1@1:10");
    }
  }

  @Test
  void aCarelessFeedGivesTheRowsThatWereMeantAndEveryRepairIsCounted() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      Feed feed = new Feed(seed, true);
      String xml = feed.careless + "</feed>";

      Outcome outcome = feed.repair(xml);

      assertThat(outcome.rows())
          .as(xml)
          .isNotEmpty()
          .isEqualTo(TwoReadings.read(XML_11 + feed.sound + "</feed>", 1 << 13).rows());
      assertThat(outcome.notes()).as(xml).containsExactlyInAnyOrderElementsOf(feed.notes());
    }
  }

  @Test
  void aFaultAfterRepairsHasItsPlaceInTheOriginal() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      Feed feed = new Feed(seed, true);
      int start = feed.careless.length();
      feed.both("<r>");
      feed.content();
      feed.both("&unheard");
      Position place = feed.position();
      feed.both(";</r>");
      String xml = feed.careless + "</feed>";

      assertThat(feed.repair(xml).rejects())
          .as(xml)
          .extracting(DeadLetter::xml, DeadLetter::line, letter -> letter.error().split(":", 2)[0])
          .containsExactly(
              tuple(
                  feed.careless.substring(start),
                  place.line(),
                  "not well-formed at column " + place.column()));
    }
  }

  /** Both spellings of one feed, up to its end tag. */
  private static final class Feed {
    final StringBuilder careless = new StringBuilder();
    final StringBuilder sound = new StringBuilder();

    private final Random random;
    private final boolean faulty;
    private final Map<Repair, List<Position>> faults = new EnumMap<>(Repair.class);

    Feed(int seed, boolean faulty) {
      this.random = new Random(new SplittableRandom(seed).nextLong());
      this.faulty = faulty;
      both("<feed><total>");
      text();
      both("</total>");
      for (int records = 1 + random.nextInt(5); records > 0; records--) {
        both("<r id='");
        text();
        both("'>");
        content();
        both("</r>" + pick(List.of("", "\n", "<!-- & -->")));
      }
    }

    Outcome repair(String xml) {
      return TwoReadings.read(MemoryFile.of(xml), 1 + random.nextInt(2 * xml.length()), REPAIR);
    }

    List<String> notes() {
      return faults.entrySet().stream()
          .map(
              kind ->
                  "REPAIRED "
                      + kind.getKey().id()
                      + "="
                      + kind.getValue().size()
                      + "@"
                      + kind.getValue().get(0))
          .toList();
    }

    /** Returns the place of what comes next in the careless text. */
    Position position() {
      String[] lines = careless.toString().split("\r\n|\r|\n", -1);
      return new Position(lines.length, 1 + lines[lines.length - 1].codePoints().count());
    }

    void content() {
      for (int parts = random.nextInt(4); parts > 0; parts--) {
        text();
        if (faulty && random.nextInt(6) == 0) {
          add(PREFIX);
        } else {
          both(pick(SOUND_MARKUP));
        }
      }
    }

    void both(String text) {
      careless.append(text);
      sound.append(text);
    }

    private void text() {
      for (int parts = random.nextInt(4); parts > 0; parts--) {
        if (faulty && random.nextInt(4) == 0) {
          add(pick(IN_TEXT));
        } else {
          both(pick(SOUND_TEXTS));
        }
      }
    }

    private void add(Fault fault) {
      faults.computeIfAbsent(fault.kind(), kind -> new ArrayList<>()).add(position());
      careless.append(fault.careless());
      sound.append(fault.sound());
    }

    private <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }
  }
}
