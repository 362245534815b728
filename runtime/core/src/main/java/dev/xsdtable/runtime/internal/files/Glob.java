package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.schema.internal.UsageException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A pattern of file names, with one meaning on every store: {@code *} and {@code ?} stop at a
 * slash, {@code **} does not, and {@code [a-z]}, {@code [!a]} and <code>{a,b}</code> work as in a
 * shell. Extensions match in any letter case.
 */
final class Glob {
  private static final String SPECIAL = "*?[{";
  private static final Pattern EXTENSIONS = Pattern.compile("(\\.[A-Za-z][A-Za-z0-9]{0,7})+$");

  private final String text;
  private final Pattern pattern;

  Glob(String text) {
    this.text = text;
    Matcher extensions = EXTENSIONS.matcher(text);
    int stem = extensions.find() ? extensions.start() : text.length();
    try {
      pattern =
          Pattern.compile(
              toRegex(text.substring(0, stem)) + "(?i:" + Pattern.quote(text.substring(stem)) + ")",
              Pattern.DOTALL);
    } catch (PatternSyntaxException e) {
      throw new UsageException(text + ": not a valid pattern; check its brackets and braces", e);
    }
  }

  static boolean isGlob(String text) {
    return firstSpecial(text) < text.length();
  }

  /** Returns the text that every match starts with. */
  String prefix() {
    return text.substring(0, firstSpecial(text));
  }

  /** Returns the folder in which all matches lie, with its slash; empty for the current one. */
  String folder() {
    return text.substring(0, prefix().lastIndexOf('/') + 1);
  }

  /** Returns how many levels below {@link #folder} a match can lie. */
  int depth() {
    return text.contains("**")
        ? Integer.MAX_VALUE
        : text.substring(folder().length()).split("/", -1).length;
  }

  /**
   * Returns whether the pattern asks for names that start with a dot, which are otherwise left out.
   */
  boolean wantsHidden() {
    return ("/" + text.substring(folder().length())).contains("/.");
  }

  boolean matches(String name) {
    return pattern.matcher(name).matches();
  }

  private static int firstSpecial(String text) {
    int at = 0;
    while (at < text.length() && SPECIAL.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return at;
  }

  private static String toRegex(String glob) {
    StringBuilder regex = new StringBuilder();
    int braces = 0;
    int at = 0;
    while (at < glob.length()) {
      int c = glob.codePointAt(at);
      int length = Character.charCount(c);
      int bracketEnd = c == '[' ? glob.indexOf(']', at + 2) : -1;
      if (glob.startsWith("**/", at)) {
        regex.append("(?:.*/)?");
        length = 3;
      } else if (glob.startsWith("**", at)) {
        regex.append(".*");
        length = 2;
      } else if (bracketEnd > 0) {
        String set = glob.substring(at + 1, bracketEnd).replaceAll("[\\\\\\[\\]&]", "\\\\$0");
        regex
            .append("(?!/)[")
            .append(set.startsWith("!") ? "^" + set.substring(1) : set)
            .append(']');
        length = bracketEnd + 1 - at;
      } else if (c == '{') {
        regex.append("(?:");
        braces++;
      } else if (c == '}' && braces > 0) {
        regex.append(')');
        braces--;
      } else {
        regex.append(
            switch (c) {
              case '*' -> "[^/]*";
              case '?' -> "[^/]";
              case ',' -> braces > 0 ? "|" : ",";
              default -> Pattern.quote(Character.toString(c));
            });
      }
      at += length;
    }
    return regex.toString();
  }
}
