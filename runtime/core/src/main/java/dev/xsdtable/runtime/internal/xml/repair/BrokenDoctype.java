package dev.xsdtable.runtime.internal.xml.repair;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.Section;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A DOCTYPE that cannot be parsed. Its own brackets and quotes cannot be trusted, so it is taken to
 * reach up to the root's start tag.
 *
 * @param end where the root starts
 * @param bearsOnValues whether it may declare an entity or a default, without which values would be
 *     other than their writer meant
 */
public record BrokenDoctype(int end, boolean bearsOnValues) {
  /** A tag with one of these names is a declaration that has lost its {@code !}. */
  private static final Set<String> KEYWORDS = Set.of("ELEMENT", "ATTLIST", "ENTITY", "NOTATION");

  private static final Pattern ENTITY = Pattern.compile("(?i)(?:[<!]\\s*|^\\s*)ENTITY\\s");

  /** A DOCTYPE's literals after its first declaration can only be defaults, or a notation's. */
  private static final Pattern LITERAL = Pattern.compile("[\"']|#FIXED");

  /** Looks at the DOCTYPE that starts at a place; returns null if no root follows in the text. */
  public static @Nullable BrokenDoctype at(byte[] text, int from, int to) {
    boolean bears = false;
    for (int at = from; at >= 0; ) {
      int nameEnd = Markup.nameEnd(text, at + 1, to);
      if (nameEnd == to) {
        return null;
      } else if (Markup.isStartTag(text, at, to) && nameEnd > at + 1 && !isKeyword(text, at, to)) {
        return new BrokenDoctype(at, bears);
      }
      Section section = Section.at(text, at, to);
      int start = section == null ? at : section.end(text, at, to);
      if (start < 0) {
        return null;
      }
      int next = Bytes.indexOf(text, Math.max(start, at + 1), to, '<');
      if (next >= 0) {
        bears |= bears(new String(text, start, next - start, UTF_8), at == from);
      }
      at = next;
    }
    return null;
  }

  /** Returns whether a DOCTYPE starts here, if only in the wrong letter case. */
  public static boolean startsAt(byte[] text, int at, int to) {
    int length = Math.min(to - at, "<!DOCTYPE".length());
    return new String(text, at, length, UTF_8).equalsIgnoreCase("<!DOCTYPE");
  }

  private static boolean isKeyword(byte[] text, int at, int to) {
    return KEYWORDS.contains(Markup.name(text, at, to));
  }

  /** Judges the text from one {@code <} to the next. */
  private static boolean bears(String piece, boolean first) {
    if (first) {
      int subset = piece.indexOf('[');
      return subset >= 0 && bears(piece.substring(subset + 1), false);
    }
    String upper = piece.toUpperCase(Locale.ROOT);
    boolean takesNoDefault =
        (upper.startsWith("<!NOTATION") || upper.startsWith("<!ELEMENT"))
            && !upper.contains("ATTLIST")
            && !upper.contains("ENTITY");
    return ENTITY.matcher(piece).find() || (!takesNoDefault && LITERAL.matcher(piece).find());
  }
}
