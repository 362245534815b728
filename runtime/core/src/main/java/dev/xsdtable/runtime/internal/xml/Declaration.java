package dev.xsdtable.runtime.internal.xml;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An XML declaration. Parsers never see the file's own: its encoding no longer holds once the text
 * is UTF-8, and a file may have many.
 *
 * @param xml11 whether the version is 1.1
 * @param encoding the name of the encoding, if it gives one
 */
public record Declaration(boolean xml11, @Nullable String encoding) {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "<\\?xml\\s+version\\s*=\\s*(['\"])(1\\.[0-9]+)\\1"
              + "(?:\\s+encoding\\s*=\\s*(['\"])([A-Za-z][\\w.-]*)\\3)?"
              + "(?:\\s+standalone\\s*=\\s*(['\"])(?:yes|no)\\5)?\\s*\\?>");

  /** Returns whether a declaration, and not some other instruction, begins here. */
  public static boolean startsAt(byte[] text, int at, int to) {
    return Bytes.startsWith(text, at, to, "<?xml") && at + 5 < to && Markup.isSpace(text[at + 5]);
  }

  /** Reads a whole declaration; returns null if it is not well-formed. */
  public static @Nullable Declaration parse(String text) {
    Matcher match = SYNTAX.matcher(text);
    return match.matches() ? new Declaration(match.group(2).equals("1.1"), match.group(4)) : null;
  }
}
