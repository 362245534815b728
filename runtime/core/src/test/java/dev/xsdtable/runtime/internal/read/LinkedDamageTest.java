package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever tags are missing, broken, spare or hidden in an attribute, each value of a linked feed
 * ends in a row or a dead letter, or else the file fails or an element outside the rows is
 * reported. Two faults can cancel in a search for an element's end, so each file has several.
 */
class LinkedDamageTest {
  private static final List<String> NAMES = List.of("o", "w", "l", "p", "g", "q", "t", "n");

  private final Random random = new Random(Long.getLong("xsdtable.seed", 0));
  private final List<String> pieces = new ArrayList<>();
  private final List<String> values = new ArrayList<>();

  static Stream<Reading> readings() {
    return Stream.of(
        LinkedFuzzTest.PLAIN,
        LinkedFuzzTest.linked("feed/o", "feed/o/w/l feed/o/n", "feed/o/g"),
        LinkedFuzzTest.linked("**/o", "**/l", "**/p"),
        LinkedFuzzTest.linked("feed", "feed/o", "feed/o/w/l"),
        Reading.of(LinkedFuzzTest.XSD, "feed/o"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("readings")
  void noValueIsLostSilently(Reading strict) {
    int documents = 10 * Integer.getInteger("xsdtable.documents", 200);
    int withLetters = 0;
    for (int i = 0; i < documents; i++) {
      String xml = damagedFeed();
      Reading reading = i % 3 == 0 ? strict.repairing() : strict;
      int chunkBytes = i % 2 == 0 ? random.nextInt(1, 40) : 1 << 16;

      Outcome outcome = LinkedFuzzTest.load(reading, xml.getBytes(UTF_8), chunkBytes, 1, i % 5 > 0);

      if (outcome.failure() == null && !outcome.notes().toString().contains("UNDECLARED_OUTSIDE")) {
        String kept =
            outcome.tables() + "" + outcome.rejects().stream().map(DeadLetter::xml).toList();
        values.removeIf(value -> xml.contains("</o>" + value)); // Text between rows is in no table.
        assertThat(kept).as("in chunks of %d bytes: %s", chunkBytes, xml).contains(values);
        withLetters += outcome.rejects().isEmpty() ? 0 : 1;
      }
    }
    assertThat(withLetters).isGreaterThan(documents / 10);
  }

  private String damagedFeed() {
    pieces.clear();
    values.clear();
    for (int order = 0; order < 2; order++) {
      element(
          "o",
          () -> {
            element("n", () -> pieces.add(value()));
            element("w", () -> some(() -> family("l", "p")));
            family("g", "q");
          });
    }
    String name = pick(NAMES);
    for (int faults = random.nextInt(1, 4); faults > 0; faults--) {
      damage(random.nextInt(4) == 0 ? pick(NAMES) : name);
    }
    return "<feed>" + String.join("", pieces) + "</feed>";
  }

  private void family(String parent, String child) {
    element(
        parent,
        () -> {
          element("t", () -> pieces.add(value()));
          some(() -> pieces.add("<" + child + " k='" + value() + "'/>"));
        });
  }

  private void element(String name, Runnable content) {
    pieces.add("<" + name + ">");
    content.run();
    pieces.add("</" + name + ">");
  }

  private void some(Runnable item) {
    for (int i = random.nextInt(1, 3); i > 0; i--) {
      item.run();
    }
  }

  private String value() {
    values.add(Integer.toString(7_770_000 + values.size()));
    return values.get(values.size() - 1);
  }

  private void damage(String name) {
    String tag = (random.nextBoolean() ? "<" : "</") + name + ">";
    switch (random.nextInt(8)) {
      case 0, 1, 2 -> replace("'/>", tag + "'/>");
      case 3 -> replace(tag, "");
      case 4 -> replace(tag, tag.replace(">", ""));
      case 5 -> replace("'/>", "/>");
      default -> pieces.add(random.nextInt(pieces.size()), tag);
    }
  }

  /** Changes the end of one of the pieces that end so. */
  private void replace(String end, String replacement) {
    List<Integer> places =
        IntStream.range(0, pieces.size()).filter(i -> pieces.get(i).endsWith(end)).boxed().toList();
    if (!places.isEmpty()) {
      int at = pick(places);
      pieces.set(at, pieces.get(at).replace(end, replacement));
    }
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
