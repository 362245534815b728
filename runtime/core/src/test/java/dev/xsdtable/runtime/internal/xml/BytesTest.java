package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds each word-at-a-time loop against a regular expression. */
class BytesTest {
  private static final String[] PIECES = {
    "<",
    ">",
    "/",
    "!",
    "?",
    "=",
    "\n",
    "\r",
    "\u000B",
    "\f",
    "\1",
    "é",
    "😀",
    "ab",
    "a",
    "b",
    "xxxxxxxxx"
  };

  @Test
  void countsMoreLineEndsThanAByteHolds() {
    for (String lineEnd : List.of("\n", "\r", "\r\n", "a\r\n")) {
      for (int lines = 2030; lines < 2050; lines++) {
        byte[] text = lineEnd.repeat(3 * lines).getBytes(ISO_8859_1);
        assertThat(Bytes.countLineEnds(text, 0, text.length)).isEqualTo(3 * lines);
      }
    }
  }

  @Test
  void agreesWithPlainSearches() {
    Random random = new Random(7);
    for (int round = 0; round < 5000; round++) {
      StringBuilder built = new StringBuilder("x".repeat(random.nextInt(40)));
      random.ints(random.nextInt(40), 0, PIECES.length).forEach(i -> built.append(PIECES[i]));
      byte[] text = built.toString().getBytes(UTF_8);
      int from = random.nextInt(text.length / 2 + 1);
      int to = text.length - random.nextInt(text.length / 2 + 1);
      String all = new String(text, ISO_8859_1);

      assertThat(Bytes.indexOf(text, from, to, '<')).isEqualTo(first(all, from, to, "<"));
      assertThat(Bytes.indexOf(text, from, to, "?>")).isEqualTo(first(all, from, to, "\\?>"));
      assertThat(Bytes.indexOfAngle(text, from, to)).isEqualTo(first(all, from, to, "[<>]"));
      assertThat(Bytes.indexOfNonAscii(text, from, to))
          .isEqualTo(first(all, from, to, "\\P{ASCII}"));
      assertThat(Bytes.countLineEnds(text, from, to)).isEqualTo(count(all, from, to, "\r\n?|\n"));
      assertThat(Bytes.countCharacters(text, from, to))
          .isEqualTo(count(all, from, to, "[^\\x80-\\xBF]"));

      int wanted = first(all, from, to, "<(?:[!?]|/?ab[>/\r\n])");
      if (wanted >= 0) {
        int candidate = Bytes.indexOfCandidate(text, from, to, 2, (byte) 'a', (byte) 'b');
        assertThat(candidate).isBetween(from, wanted);
        assertThat(text[candidate]).isEqualTo((byte) '<');
      }
    }
  }

  private static int first(String text, int from, int to, String regex) {
    Matcher match = Pattern.compile(regex).matcher(text).region(from, to);
    return match.find() ? match.start() : -1;
  }

  private static long count(String text, int from, int to, String regex) {
    return Pattern.compile(regex).matcher(text).region(from, to).results().count();
  }
}
