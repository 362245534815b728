package dev.xsdtable.runtime.internal.xml.repair;

import java.io.IOException;
import java.util.Set;
import java.util.stream.Collectors;
import org.jsoup.nodes.Entities;
import org.jspecify.annotations.Nullable;

/** Decides what an {@code &} means, where XML gives it no meaning. */
final class References {
  /** What is longer than this is left to the parser. */
  private static final int MAX_LENGTH = 1024;

  private static final Set<String> PREDEFINED = Set.of("lt", "gt", "amp", "apos", "quot");

  /** The first and last of each range of characters past ASCII that may stand in a name. */
  private static final int[] NAME_RANGES = {
    0xB7, 0xB7, 0xC0, 0xD6, 0xD8, 0xF6, 0xF8, 0x37D, 0x37F, 0x1FFF, 0x200C, 0x200D, 0x203F, 0x2040,
    0x2070, 0x218F, 0x2C00, 0x2FEF, 0x3001, 0xDFFF, 0xF900, 0xFDCF, 0xFDF0, 0xFFFD
  };

  /** So many characters of the source are to be read as other text. */
  record Edit(Repair kind, int length, String text) {}

  /**
   * An {@code &} that starts no reference. It keeps its length, since a text may be all of them.
   */
  static final Edit BARE = new Edit(Repair.BARE_AMPERSAND, 1, String.valueOf(StandIns.of('&')));

  /** A reference to a character by its number; {@code end} is the place after its semicolon. */
  private record Numeric(int code, int end) {}

  private final Lookahead source;
  private final Grammar grammar;

  References(Lookahead source, Grammar grammar) {
    this.source = source;
    this.grammar = grammar;
  }

  /** Returns the repair of the {@code &} that comes next, or null if the parser is to judge it. */
  @Nullable Edit edit() throws IOException {
    return source.peek(1) == '#' ? character() : entity();
  }

  private @Nullable Edit entity() throws IOException {
    int end = 1;
    while (end < MAX_LENGTH && isNameCharacter(source.peek(end), end == 1)) {
      end++;
    }
    if (end == MAX_LENGTH) {
      return null;
    } else if (end == 1 || source.peek(end) != ';') {
      return BARE;
    }
    String name = source.text(1, end);
    if (PREDEFINED.contains(name) || grammar.entities().test(name)) {
      return null;
    }
    // As references, since the text may be markup, or white space that an attribute would lose.
    String text =
        html(name).codePoints().mapToObj(code -> "&#" + code + ";").collect(Collectors.joining());
    return text.isEmpty() ? null : new Edit(Repair.HTML_ENTITY, end + 1, text);
  }

  private @Nullable Edit character() throws IOException {
    Numeric first = numeric(0);
    if (first == null) {
      return BARE;
    }
    int code = first.code();
    if (code >= Character.MIN_HIGH_SURROGATE && code <= Character.MAX_HIGH_SURROGATE) {
      Numeric second = numeric(first.end());
      int low = second == null ? -1 : second.code();
      return second != null && low >= Character.MIN_LOW_SURROGATE && low <= 0xDFFF
          ? new Edit(Repair.SURROGATE_PAIR, second.end(), "" + (char) code + (char) low)
          : null;
    } else if (code == 0xFFFE || code == 0xFFFF) {
      // The parser refuses these two only as references.
      return new Edit(Repair.CONTROL_CHARACTER, first.end(), String.valueOf((char) code));
    }
    boolean forbidden = code == 0 || (code > 0 && StandIns.isControl(code) && !grammar.xml11());
    return forbidden
        ? new Edit(Repair.CONTROL_CHARACTER, first.end(), String.valueOf(StandIns.of(code)))
        : null;
  }

  /**
   * Reads the numeric reference at a place, if there is one. Its code is -1 if it has no certain
   * reading: with a capital X, it is a reference to HTML and text to XML.
   */
  private @Nullable Numeric numeric(int from) throws IOException {
    if (source.peek(from) != '&' || source.peek(from + 1) != '#') {
      return null;
    }
    int mark = source.peek(from + 2);
    int radix = mark == 'x' || mark == 'X' ? 16 : 10;
    int digits = from + (radix == 16 ? 3 : 2);
    int code = 0;
    for (int at = digits; at < from + MAX_LENGTH; at++) {
      int c = source.peek(at);
      int digit = c < 0x80 ? Character.digit(c, radix) : -1;
      if (digit < 0) {
        return c == ';' && at > digits ? new Numeric(mark == 'X' ? -1 : code, at + 1) : null;
      }
      code = Math.min(code * radix + digit, Character.MAX_CODE_POINT + 1);
    }
    return new Numeric(-1, from + MAX_LENGTH);
  }

  /** Returns the text of one of HTML's named entities, or the empty string. */
  static String html(String name) {
    return Entities.getByName(name);
  }

  private static boolean isNameCharacter(int c, boolean first) {
    if (c < 0x80) {
      boolean letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
      boolean later = (c >= '0' && c <= '9') || c == '-' || c == '.';
      return letter || c == '_' || c == ':' || (later && !first);
    }
    for (int i = 0; i < NAME_RANGES.length && c >= NAME_RANGES[i]; i += 2) {
      if (c <= NAME_RANGES[i + 1]) {
        return true;
      }
    }
    return false;
  }
}
