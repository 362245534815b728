package dev.xsdtable.runtime.internal.xml.repair;

import dev.xsdtable.runtime.internal.xml.Section;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites XML, as it is read, so that a parser takes the faults that have only one reading. Text
 * that is well-formed comes out as it went in, and so do all other faults: the parser judges those.
 * The parser's events must pass through {@link RestoringReader}.
 */
public final class Repairer extends Reader {
  private static final Section[] SECTIONS = Section.values();

  private enum State {
    PROLOG,
    TEXT,
    SECTION,
    START_TAG,
    VALUE,
    END_TAG
  }

  private final Reader in;
  private final Lookahead source;
  private final int prologLength;
  private final References references;
  private final Prefixes prefixes;
  private final @Nullable Edits edits;

  /** What has been repaired and not yet read, and how much came before it. */
  private final StringBuilder out = new StringBuilder();

  private long delivered;

  private State state = State.PROLOG;

  /** What ends the open section or value. */
  private String closer = "";

  private long tagStart;

  /** Whether the last name was that of a namespace declaration. */
  private boolean declares;

  private boolean afterEquals;

  /**
   * Starts on a document.
   *
   * @param prologLength how many characters at the start are to be left alone
   * @param edits hears of every change, for a text that is short enough to hold
   */
  public Repairer(Reader in, int prologLength, Grammar grammar, @Nullable Edits edits) {
    this.in = in;
    this.source = new Lookahead(in);
    this.prologLength = prologLength;
    this.references = new References(source, grammar);
    this.prefixes = new Prefixes(grammar.prefixes());
    this.edits = edits;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    while (out.length() < length && source.peek(0) >= 0) {
      step(source.peek(0));
    }
    int count = Math.min(length, out.length());
    out.getChars(0, count, buffer, offset);
    out.delete(0, count);
    delivered += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private void step(int next) throws IOException {
    if (next == '<'
        && (state == State.START_TAG || state == State.VALUE || state == State.END_TAG)) {
      state = State.TEXT; // The tag is past repair, and must not take in those after it.
    }
    switch (state) {
      case PROLOG -> {
        if (source.offset() < prologLength) {
          source.copy(1, out);
        } else {
          state = State.TEXT;
        }
      }
      case TEXT -> {
        if (next == '<') {
          markup();
        } else {
          characters(next, '<');
        }
      }
      case SECTION, VALUE -> {
        if (source.startsWith(closer)) {
          enter(state == State.VALUE ? State.START_TAG : State.TEXT, closer.length());
        } else {
          characters(next, closer.charAt(0));
        }
      }
      case START_TAG -> startTag(next);
      case END_TAG -> enter(next == '>' ? State.TEXT : State.END_TAG, 1);
    }
  }

  private void markup() throws IOException {
    for (Section section : SECTIONS) {
      if (source.startsWith(section.opener())) {
        closer = section.closer();
        enter(State.SECTION, section.opener().length());
        if (section == Section.INSTRUCTION) {
          target();
        }
        return;
      }
    }
    if (source.peek(1) == '/') {
      prefixes.close();
      enter(State.END_TAG, 2);
    } else {
      prefixes.open();
      tagStart = source.offset();
      enter(State.START_TAG, 1);
    }
  }

  /** Passes the name of an instruction, since no name is repaired. */
  private void target() throws IOException {
    while (source.peek(0) >= 0 && " \t\r\n?".indexOf(source.peek(0)) < 0) {
      source.copy(1, out);
    }
  }

  private void startTag(int next) throws IOException {
    boolean valueIsDue = afterEquals;
    afterEquals = next == '=' || (afterEquals && next <= ' ');
    if (next == '"' || next == '\'') {
      closer = next == '"' ? "\"" : "'";
      enter(valueIsDue ? State.VALUE : State.TEXT, 1);
    } else if (next == '>' || source.startsWith("/>")) {
      String missing = prefixes.missing();
      if (!missing.isEmpty()) {
        replace(Repair.UNDECLARED_PREFIX, tagStart, 0, missing);
      }
      if (next == '/') {
        prefixes.close();
      }
      enter(State.TEXT, next == '/' ? 2 : 1);
    } else if (endsName(next)) {
      source.copy(1, out);
    } else {
      name();
    }
  }

  private void name() throws IOException {
    int colon = -1;
    int end = 0;
    for (; !endsName(source.peek(end)); end++) {
      colon = source.peek(end) == ':' && colon < 0 ? end : colon;
    }
    declares = (colon < 0 ? end : colon) == "xmlns".length() && source.startsWith("xmlns");
    if (colon > 0) {
      prefixes.name(source.text(0, colon), source.text(colon + 1, end));
    }
    source.copy(end, out);
  }

  /** Passes some of a text, a value or a section, but not the next {@code stop} after the first. */
  private void characters(int next, char stop) throws IOException {
    References.Edit edit = null;
    if (next == '&' && state != State.SECTION) {
      edit = references.edit();
    } else if (StandIns.isControl(next)) {
      edit = new References.Edit(Repair.CONTROL_CHARACTER, 1, String.valueOf(StandIns.of(next)));
    }
    // Nothing restores a stand-in in a namespace, and a control character has no place in one.
    boolean namespace = state == State.VALUE && declares;
    if (edit == null || (namespace && edit.kind() == Repair.CONTROL_CHARACTER)) {
      source.copyPlain(stop, out);
    } else {
      String text = namespace && edit.equals(References.BARE) ? "&amp;" : edit.text();
      replace(edit.kind(), source.offset(), edit.length(), text);
    }
  }

  private void enter(State next, int length) {
    source.copy(length, out);
    state = next;
  }

  private void replace(Repair kind, long place, int length, String text) {
    source.skip(length);
    out.append(text);
    if (edits != null) {
      edits.add(kind, Math.toIntExact(place));
      if (length != text.length()) {
        edits.align(Math.toIntExact(source.offset()), Math.toIntExact(delivered + out.length()));
      }
    }
  }

  private static boolean endsName(int c) {
    return c <= ' ' || c == '=' || c == '>' || c == '/' || c == '"' || c == '\'' || c == '<';
  }
}
