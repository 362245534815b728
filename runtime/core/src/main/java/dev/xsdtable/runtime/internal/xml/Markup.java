package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.xml.scan.Characters;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds where tags and elements end in UTF-8 text, without parsing it. The answers are exact for
 * well-formed XML; a parser confirms that it is.
 *
 * <p>{@code at} is the place of a {@code <}, and {@code to} is where the known text ends. An end is
 * the place after the last byte, or one of the negative constants.
 */
public final class Markup {
  /** The text ends first. */
  public static final int INCOMPLETE = -1;

  /** Another tag begins inside this one. */
  public static final int BROKEN_TAG = -2;

  /** An attribute's value runs past the end of its tag and into the next. */
  public static final int UNCLOSED_QUOTE = -3;

  /** It matches a few neighbours too, which does no harm. */
  private static final Pattern HIGH_SURROGATE =
      Pattern.compile("&#(?:0*5[56]\\d{3}|x0*[dD][89abAB]\\p{XDigit}{2});");

  private Markup() {}

  public static boolean isSpace(byte b) {
    return b == ' ' || b == '\n' || b == '\r' || b == '\t';
  }

  /** Returns the first place that is not white space, or {@code to}. */
  public static int skipSpace(byte[] text, int from, int to) {
    int i = from;
    while (i < to && isSpace(text[i])) {
      i++;
    }
    return i;
  }

  /** Returns the first place that is neither white space nor in a whole comment, or {@code to}. */
  public static int skipLayout(byte[] text, int from, int to) {
    int at = skipSpace(text, from, to);
    while (at + 1 < to && text[at + 1] == '!' && Bytes.startsWith(text, at, to, "<!--")) {
      int end = Section.COMMENT.end(text, at, to);
      if (end < 0) {
        break;
      }
      at = skipSpace(text, end, to);
    }
    return at;
  }

  /** Returns whether a start tag begins at {@code at} that has the name of an earlier one. */
  public static boolean isNamesake(byte[] text, int earlier, int at, int to) {
    for (int i = 0; at + i < to; i++) {
      byte b = text[earlier + i];
      if (i > 0 && b <= '>' && endsName(b)) {
        return endsName(text[at + i]);
      } else if (text[at + i] != b) {
        return false;
      }
    }
    return false;
  }

  /** Returns the end of the name that starts at {@code from}, or {@code to}. */
  public static int nameEnd(byte[] text, int from, int to) {
    int i = from;
    while (i < to && !endsName(text[i])) {
      i++;
    }
    return i;
  }

  /** Returns the name in a start or end tag, with its prefix. */
  public static String name(byte[] text, int at, int to) {
    int from = at + 1 < to && text[at + 1] == '/' ? at + 2 : at + 1;
    return new String(text, from, nameEnd(text, from, to) - from, UTF_8);
  }

  /** Returns the name in a start or end tag, without its prefix. */
  public static String localName(byte[] text, int at, int to) {
    String name = name(text, at, to);
    return name.substring(name.indexOf(':') + 1);
  }

  /** Returns whether a start tag, and no other markup or text, begins at a place. */
  public static boolean isStartTag(byte[] text, int at, int to) {
    return at + 1 < to
        && text[at] == '<'
        && "/!?".indexOf(text[at + 1]) < 0
        && !isBareLessThan(text, at, to);
  }

  /**
   * Returns whether a {@code <} stands at a place that is a fault in text, and starts no markup.
   */
  public static boolean isBareLessThan(byte[] text, int at, int to) {
    return at < to
        && text[at] == '<'
        && !isUndecided(text, at, to)
        && Characters.startsNoMarkup(text, at + 1);
  }

  /** Returns whether the known text ends too soon after a {@code <} to tell if that is bare. */
  private static boolean isUndecided(byte[] text, int at, int to) {
    return at + 1 >= to || at + 1 + Bytes.lengthOfCharacter(text[at + 1]) > to;
  }

  /** Returns the first {@code <} before a limit that may start markup, or -1. */
  public static int indexOfMarkup(byte[] text, int from, int limit, int to) {
    int at = Bytes.indexOf(text, from, limit, '<');
    while (at >= 0 && isBareLessThan(text, at, to)) {
      at = Bytes.indexOf(text, at + 1, limit, '<');
    }
    return at;
  }

  /** Returns whether the tag that ends here closes itself. */
  public static boolean isEmptyTag(byte[] text, int end) {
    return text[end - 2] == '/';
  }

  /** Returns the end of a start or end tag. */
  public static int tagEnd(byte[] text, int at, int to) {
    // No '<' can stand in a tag. So if only one '>' comes before the next, quotes do not matter.
    int first = Bytes.indexOfAngle(text, at + 1, to);
    if (first < 0) {
      return INCOMPLETE;
    }
    if (text[first] == '>') {
      int second = Bytes.indexOfAngle(text, first + 1, to);
      if (second >= 0 && text[second] == '<') {
        if (isUndecided(text, second, to)) {
          // The end is known only if it is the same whether that '<' is bare or not.
          return quotedTagEnd(text, at, to) == first + 1 ? first + 1 : INCOMPLETE;
        }
        if (!isBareLessThan(text, second, to)) {
          return first + 1;
        }
      }
    }
    return quotedTagEnd(text, at, to);
  }

  /** Returns the end of a tag by following its quotes, which also shows up one left open. */
  public static int quotedTagEnd(byte[] text, int at, int to) {
    for (int i = at + 1; i < to; i++) {
      if (text[i] == '>') {
        return i + 1;
      } else if (text[i] == '<') {
        return BROKEN_TAG;
      } else if (text[i] == '=') {
        int quote = skipSpace(text, i + 1, to);
        if (quote < to && isQuote(text[quote])) {
          i = closingQuote(text, at, quote, to);
          if (i < 0) {
            return i;
          }
        }
      }
    }
    return INCOMPLETE;
  }

  /** Counts the attributes in a whole tag. */
  public static int countAttributes(byte[] text, int at, int end) {
    int count = 0;
    for (int i = at; i < end; i++) {
      if (isQuote(text[i])) {
        count++;
        i = Bytes.indexOf(text, i + 1, end, (char) text[i]);
        if (i < 0) {
          break;
        }
      }
    }
    return count;
  }

  /** Returns an attribute's value as it is written in a whole start tag, if it is there. */
  public static @Nullable String attribute(byte[] text, int at, int end, String name) {
    return attributes(text, at, end).get(name);
  }

  /**
   * Returns the attributes of a whole start tag as they are written, as far as they can be read.
   */
  public static Map<String, String> attributes(byte[] text, int at, int end) {
    Map<String, String> attributes = new HashMap<>();
    int i = nameEnd(text, at + 1, end);
    while (true) {
      int equals = Bytes.indexOf(text, i, end, '=');
      int quote = equals < 0 ? end : skipSpace(text, equals + 1, end);
      int close = quote < end && isQuote(text[quote]) ? closingQuote(text, at, quote, end) : -1;
      if (close < 0) {
        return attributes;
      }
      attributes.putIfAbsent(
          new String(text, i, equals - i, UTF_8).strip(),
          new String(text, quote + 1, close - quote - 1, UTF_8));
      i = close + 1;
    }
  }

  /**
   * Returns the end of an element. Only tags of its own name are looked at, which is several times
   * faster than following them all, and finds the end of an element whose content is damaged.
   */
  public static int elementEnd(byte[] text, int at, int to) {
    int name = at + 1;
    int length = nameEnd(text, name, to) - name;
    if (length == 0) {
      return name < to ? BROKEN_TAG : INCOMPLETE;
    }
    int i = tagEnd(text, at, to);
    if (i < 0 || isEmptyTag(text, i)) {
      return i;
    }
    for (int open = 1; open > 0; ) {
      int tag = Bytes.indexOfCandidate(text, i, to, length, text[name], text[name + length - 1]);
      if (tag < 0 || tag + 1 == to) {
        return INCOMPLETE;
      }
      boolean closes = text[tag + 1] == '/';
      int from = closes ? tag + 2 : tag + 1;
      if (isName(text, from, to, name, length)) {
        i = text[from + length] == '>' ? from + length + 1 : quotedTagEnd(text, tag, to);
        open += i < 0 ? 0 : closes ? -1 : isEmptyTag(text, i) ? 0 : 1;
      } else {
        Section section = Section.at(text, tag, to);
        i = section == null ? tag + 1 : section.end(text, tag, to);
      }
      if (i < 0) {
        return i;
      }
    }
    return i;
  }

  /** Returns the end of a DOCTYPE, internal subset included. */
  public static int doctypeEnd(byte[] text, int at, int to) {
    boolean inSubset = false;
    for (int i = at + 2; i < to; i++) {
      byte b = text[i];
      Section section = b == '<' ? Section.at(text, i, to) : null;
      if (section != null) {
        i = section.end(text, i, to) - 1;
      } else if (isQuote(b)) {
        i = Bytes.indexOf(text, i + 1, to, (char) b);
      } else if (b == '[' || b == ']') {
        inSubset = b == '[';
      } else if (b == '>' && !inSubset) {
        return i + 1;
      }
      if (i < 0) {
        break;
      }
    }
    return INCOMPLETE;
  }

  /**
   * Returns a place near the end of unfinished text at which it can be cut in two without changing
   * what a parser makes of it, or {@code from}.
   *
   * @param inside the section that holds the text, if any
   */
  public static int safeCut(byte[] text, int from, int to, @Nullable Section inside) {
    int cut = to - 3;
    while (cut > from
        && (Bytes.continues(text[cut])
            || (text[cut] == '\n' && text[cut - 1] == '\r')
            || (inside == Section.COMMENT && text[cut - 1] == '-')
            || (text[cut - 1] == ']' && (text[cut] == '>' || text[cut + 1] == '>')))) {
      cut--;
    }
    if (inside == null && cut > from) {
      int reference = Bytes.lastIndexOf(text, Math.max(from, cut - 4096), cut, '&');
      if (reference >= 0 && Bytes.indexOf(text, reference, cut, ';') < 0) {
        cut = reference;
        reference = Bytes.lastIndexOf(text, Math.max(from, cut - 4096), cut, '&');
      }
      // A repair joins this reference to the next.
      if (reference >= 0 && isHighSurrogate(text, reference, cut)) {
        return reference;
      }
    }
    return Math.max(from, cut);
  }

  /** Returns whether a stretch is one reference, to the first half of a surrogate pair. */
  private static boolean isHighSurrogate(byte[] text, int from, int to) {
    return HIGH_SURROGATE.matcher(new String(text, from, to - from, UTF_8)).matches();
  }

  private static int closingQuote(byte[] text, int tag, int quote, int to) {
    int close = Bytes.indexOf(text, quote + 1, to, (char) text[quote]);
    int limit = close < 0 ? to : close;
    int angle = Bytes.indexOfAngle(text, quote + 1, limit);
    int inner = angle < 0 ? -1 : indexOfMarkup(text, angle, limit, to);
    if (inner >= 0 && close < 0 && isUndecided(text, inner, to)) {
      return INCOMPLETE;
    }
    // A quote that was left open takes in its own tag's '>' and then the next tag's '<', or else a
    // tag on which the end of its element depends.
    if (inner >= 0
        && (Bytes.indexOf(text, angle, inner, '>') >= 0
            || holdsNamesake(text, tag, inner, limit))) {
      return UNCLOSED_QUOTE;
    }
    return close < 0 ? INCOMPLETE : close;
  }

  /** Returns whether a stretch has a start or end tag of the same name as another tag. */
  private static boolean holdsNamesake(byte[] text, int tag, int from, int to) {
    int length = nameEnd(text, tag + 1, from) - tag - 1;
    for (int at = from; at >= 0 && at + 1 < to; at = Bytes.indexOf(text, at + 1, to, '<')) {
      int name = text[at + 1] == '/' ? at + 2 : at + 1;
      if (isName(text, name, to, tag + 1, length)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the whole name at {@code from} is the one at {@code name}. */
  public static boolean isName(byte[] text, int from, int to, int name, int length) {
    return from + length < to
        && endsName(text[from + length])
        && Arrays.equals(text, from, from + length, text, name, name + length);
  }

  private static boolean isQuote(byte b) {
    return b == '"' || b == '\'';
  }

  private static boolean endsName(byte b) {
    return b == '>' || b == '/' || b == '<' || isSpace(b);
  }
}
