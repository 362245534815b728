package dev.xsdtable.runtime.internal.xml.repair;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/** Text that is taken from the front, and can be looked at before it is taken. */
final class Lookahead {
  private final Reader in;
  private char[] buffer = new char[1024];
  private int at;
  private int end;
  private long dropped;

  Lookahead(Reader in) {
    this.in = in;
  }

  /** Returns how many characters have been taken. */
  long offset() {
    return dropped + at;
  }

  /** Returns the character so many places ahead, or -1 if the text ends before it. */
  int peek(int ahead) throws IOException {
    while (at + ahead >= end) {
      if (!fill()) {
        return -1;
      }
    }
    return buffer[at + ahead];
  }

  boolean startsWith(String text) throws IOException {
    for (int i = 0; i < text.length(); i++) {
      if (peek(i) != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Returns characters that have been looked at. */
  String text(int from, int to) {
    return new String(buffer, at + from, to - from);
  }

  /** Takes characters that have been looked at, and drops them. */
  void skip(int count) {
    at += count;
  }

  /** Takes characters that have been looked at. */
  void copy(int count, StringBuilder out) {
    out.append(buffer, at, count);
    at += count;
  }

  /**
   * Takes one character, and of those that are at hand after it, all up to the first {@code &},
   * {@code stop} or control character.
   */
  void copyPlain(char stop, StringBuilder out) {
    int to = at + 1;
    while (to < end
        && buffer[to] >= ' '
        && buffer[to] != '&'
        && buffer[to] != '<'
        && buffer[to] != stop) {
      to++;
    }
    copy(to - at, out);
  }

  private boolean fill() throws IOException {
    if (at == 0 && end == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * end);
    }
    System.arraycopy(buffer, at, buffer, 0, end - at);
    dropped += at;
    end -= at;
    at = 0;
    int count = in.read(buffer, end, buffer.length - end);
    end += Math.max(count, 0);
    return count >= 0;
  }
}
