package dev.xsdtable.runtime.internal.row.value;

import java.util.Locale;

/**
 * A value does not suit its column. The message names the value, and whoever knows the path adds
 * it. It has no stack trace, since a file may hold millions.
 */
public final class BadValueException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int MAX_SHOWN = 60;

  private final String error;
  private final boolean wellFormed;
  private final boolean advised;

  /** Takes the whole message. */
  public BadValueException(String error) {
    this(error, false, false);
  }

  private BadValueException(String error, boolean wellFormed, boolean advised) {
    super(error, null, false, false);
    this.error = error;
    this.wellFormed = wellFormed;
    this.advised = advised;
  }

  /** Returns a fault whose message says already what to do. */
  public static BadValueException advised(String error) {
    return new BadValueException(error, false, true);
  }

  /** Returns this fault of a respelt value, with the value as it was written. */
  BadValueException quoting(String respelt, String written) {
    return new BadValueException(
        error.replace(quote(respelt), quote(written)), wellFormed, advised);
  }

  boolean isAdvised() {
    return advised;
  }

  /**
   * Returns the fault of text that is not what its type allows: {@code "4,50" is not a decimal}.
   */
  static BadValueException of(char[] text, int start, int end, String fault) {
    return new BadValueException(quote(text, start, end) + " " + fault);
  }

  /** Returns the fault of a value that its XSD type allows, but its column cannot hold. */
  static BadValueException beyondColumn(char[] text, int start, int end, String fault) {
    return new BadValueException(quote(text, start, end) + " " + fault, true, false);
  }

  /** Returns the message, which is never null. */
  public String error() {
    return error;
  }

  boolean isBeyondColumn() {
    return wellFormed;
  }

  /** Returns text as a message shows it: in quotes, short, and on one line. */
  public static String quote(String text) {
    return quote(text.toCharArray(), 0, text.length());
  }

  /** Returns part of an array as a message shows it. */
  public static String quote(char[] text, int start, int end) {
    StringBuilder shown = new StringBuilder("\"");
    int at = start;
    while (at < end && at < start + MAX_SHOWN) {
      int c = Character.codePointAt(text, at, end);
      at += Character.charCount(c);
      if (c == '\n') {
        shown.append("\\n");
      } else if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
        shown.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else {
        shown.appendCodePoint(c);
      }
    }
    return shown.append(at < end ? "...\"" : "\"").toString();
  }
}
