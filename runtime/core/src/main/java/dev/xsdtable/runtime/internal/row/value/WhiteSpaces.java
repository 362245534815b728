package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.schema.internal.model.WhiteSpace;

/** White space as XML means it: space, tab, line feed and carriage return. */
public final class WhiteSpaces {
  private WhiteSpaces() {}

  public static boolean isSpace(char c) {
    return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r');
  }

  /** Returns the position of the first character that is not white space, or {@code end}. */
  public static int skip(char[] text, int start, int end) {
    while (start < end && isSpace(text[start])) {
      start++;
    }
    return start;
  }

  /** Returns the position after the last character that is not white space, or {@code start}. */
  public static int skipBack(char[] text, int start, int end) {
    while (end > start && isSpace(text[end - 1])) {
      end--;
    }
    return end;
  }

  /** Returns the text as a {@code whiteSpace} facet leaves it. */
  public static String apply(WhiteSpace facet, String text) {
    if (facet == WhiteSpace.PRESERVE) {
      return text;
    }
    char[] chars = text.toCharArray();
    return new String(chars, 0, apply(facet, chars, 0, chars.length));
  }

  /** Applies a facet in place, and returns where the text now ends. */
  static int apply(WhiteSpace facet, char[] text, int start, int end) {
    if (facet == WhiteSpace.PRESERVE) {
      return end;
    }
    boolean keepAll = facet == WhiteSpace.REPLACE;
    int to = start;
    for (int i = start; i < end; i++) {
      char c = text[i];
      if (!isSpace(c)) {
        text[to++] = c;
      } else if (keepAll || (to > start && text[to - 1] != ' ')) {
        text[to++] = ' ';
      }
    }
    return keepAll ? to : skipBack(text, start, to);
  }
}
