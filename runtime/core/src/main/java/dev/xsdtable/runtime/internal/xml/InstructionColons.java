package dev.xsdtable.runtime.internal.xml;

import java.io.IOException;
import java.io.Reader;

/**
 * Hides the colon of a processing instruction such as {@code <?xml:stylesheet?>} from Woodstox.
 * Office programs write these, and Aalto and the JDK take them, so one must not fail a file just
 * because Woodstox reads that part of it.
 */
final class InstructionColons extends Reader {
  /** A letter that may stand anywhere in a name, and that no instruction is named with. */
  private static final char STAND_IN = '\u02C0';

  private enum State {
    CONTENT,
    AFTER_ANGLE,
    AFTER_BANG,
    TARGET,
    SECTION,
    /** After a DOCTYPE, whose quotes this class does not follow. */
    OFF
  }

  private final Reader in;
  private int toSkip;
  private State state = State.CONTENT;

  // A section ends with '>' after so many of its closing character.
  private char closing;
  private int needed;
  private int seen;

  /** Filters what follows a prolog of so many characters. */
  InstructionColons(Reader in, int prolog) {
    this.in = in;
    this.toSkip = prolog;
  }

  /** Returns an instruction's target as it was written. */
  static String restore(String target) {
    return target.replace(STAND_IN, ':');
  }

  @Override
  public int read(char[] text, int offset, int length) throws IOException {
    int count = in.read(text, offset, length);
    int skipped = Math.min(toSkip, Math.max(count, 0));
    toSkip -= skipped;
    for (int i = offset + skipped; i < offset + count; i++) {
      char c = text[i];
      if (c == ':' && state == State.TARGET) {
        text[i] = STAND_IN;
      } else if (c == '<' || state != State.CONTENT) {
        state = after(c);
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private State after(char c) {
    return switch (state) {
      case CONTENT -> State.AFTER_ANGLE;
      case AFTER_ANGLE -> c == '?' ? State.TARGET : c == '!' ? State.AFTER_BANG : State.CONTENT;
      case AFTER_BANG -> c == '-' ? section('-', 2, -1) : c == '[' ? section(']', 2, 0) : State.OFF;
      case TARGET -> c == '?' || c <= ' ' ? section('?', 1, c == '?' ? 1 : 0) : State.TARGET;
      case SECTION -> {
        boolean ends = c == '>' && seen >= needed;
        seen = c == closing ? seen + 1 : 0;
        yield ends ? State.CONTENT : State.SECTION;
      }
      case OFF -> State.OFF;
    };
  }

  private State section(char closing, int needed, int seen) {
    this.closing = closing;
    this.needed = needed;
    this.seen = seen;
    return State.SECTION;
  }
}
