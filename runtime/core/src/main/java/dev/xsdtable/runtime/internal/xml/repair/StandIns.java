package dev.xsdtable.runtime.internal.xml.repair;

/**
 * Carries the characters that a parser would refuse through that parser, each as a lone low
 * surrogate. No input can hold one: UTF-8 has no way to spell it, and a reference to it is refused.
 */
public final class StandIns {
  private static final char FIRST = 0xDC00;

  /** The highest character that needs a stand-in. */
  private static final char LAST = FIRST + '&';

  private StandIns() {}

  /** Returns whether XML forbids this character, which is below U+0020, to be written as it is. */
  static boolean isControl(int c) {
    return c < ' ' && c != '\n' && c != '\r' && c != '\t';
  }

  /** Returns the stand-in for {@code &} or a control character. */
  static char of(int c) {
    return (char) (FIRST + c);
  }

  /** Returns whether a character is a stand-in, and not the second half of a pair. */
  static boolean is(char c, char previous) {
    return c >= FIRST && c <= LAST && !Character.isHighSurrogate(previous);
  }

  static char original(char standIn) {
    return (char) (standIn - FIRST);
  }

  /** Returns a text with the original character in place of each stand-in. */
  public static String restore(String text) {
    char[] restored = null;
    for (int i = 0; i < text.length(); i++) {
      if (is(text.charAt(i), i == 0 ? ' ' : text.charAt(i - 1))) {
        restored = restored == null ? text.toCharArray() : restored;
        restored[i] = original(restored[i]);
      }
    }
    return restored == null ? text : new String(restored);
  }
}
