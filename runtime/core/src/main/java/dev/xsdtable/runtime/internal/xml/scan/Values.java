package dev.xsdtable.runtime.internal.xml.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.row.wire.Words;
import dev.xsdtable.runtime.internal.xml.LimitExceededException;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import dev.xsdtable.runtime.internal.xml.repair.Repair;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamException;

/**
 * Reads the productions that are characters up to some end, and gives what they mean.
 *
 * <pre>
 * Salt and stone&lt;      Salt and stone     where it stands in the document
 * Salt &amp;amp; stone&lt;    Salt &amp; stone       in a copy
 * </pre>
 *
 * Most values are plain, and one search finds their end. A copy is begun only at the first
 * reference, or line end, that stands for something else than its own bytes.
 */
final class Values {
  private static final int NEXT_LINE = 0x85;
  private static final int LINE_SEPARATOR = 0x2028;

  private enum Kind {
    TEXT,
    ATTRIBUTE,
    /** The value of an attribute that declares a namespace. */
    NAMESPACE
  }

  private final Cursor in;
  private final References references;
  private final RowWriter copies = new RowWriter();
  private final List<String> openEntities = new ArrayList<>();

  /** XML 1.1 has line ends beyond ASCII, so there every high bit stops the search. */
  private final long highBits;

  // The last value: whether it is among the copies, and its range there or in the document.
  boolean copied;
  int start;
  int end;

  /** Where the bytes start that belong to the value, and have not been copied yet. */
  private int pending;

  Values(Cursor in, References references) {
    this.in = in;
    this.references = references;
    this.highBits = in.dialect.xml11() ? Words.HIGH : 0;
  }

  /** Forgets the values so far. Those of one tag stay until the next event. */
  void reset() {
    copies.reset();
  }

  byte[] bytes(boolean isCopy) {
    return isCopy ? copies.bytes() : in.text;
  }

  /**
   * [14] CharData ::= [^&lt;&amp;]* - ([^&lt;&amp;]* ']]&gt;' [^&lt;&amp;]*), with its references.
   */
  void text() throws XMLStreamException {
    begin();
    // Most texts are indentation, and need no copy for a CR LF at their start.
    byte[] text = in.text;
    int at = in.at;
    if (text[at] == '\r' && in.peek(1) == '\n') {
      pending = ++at;
    }
    while (at < text.length && (text[at] == ' ' || text[at] == '\n' || text[at] == '\t')) {
      at++;
    }
    in.at = at;
    while (((in.peek() != '<' && skipPlain(']') != '<') || in.isAtBareLessThan())
        && !in.isAtEnd()) {
      special(Kind.TEXT);
    }
    finish();
  }

  /**
   * [10] AttValue ::= '"' ([^&lt;&amp;"] | Reference)* '"' | "'" ([^&lt;&amp;'] | Reference)* "'"
   */
  void attribute(boolean isNamespace) throws XMLStreamException {
    int quote = in.peek();
    if (quote != '"' && quote != '\'') {
      throw in.unexpected("an attribute's value must be in quotes, but starts with %s");
    }
    in.at++;
    begin();
    while (skipPlain(quote) != quote) {
      special(isNamespace ? Kind.NAMESPACE : Kind.ATTRIBUTE);
    }
    finish();
    in.at++;
  }

  /** (Char* - (Char* closer Char*)) closer, as in [15] Comment, [16] PI and [20] CData. */
  void upTo(String closer) throws Fault {
    begin();
    while (skipInSection(closer.charAt(0)) != closer.charAt(0) || !in.startsWith(closer)) {
      character(Kind.TEXT);
    }
    finish();
    in.at += closer.length();
  }

  /** Makes a value of a text that is not in the document. */
  void set(String value) {
    copied = true;
    start = copies.size();
    append(value);
    end = copies.size();
  }

  /** The hot loop: moves to the next byte that may not mean just itself, and returns it. */
  private int skipPlain(int stop) {
    byte[] text = in.text;
    for (int at = in.at; ; at += 8) {
      long word = Words.at(text, at);
      long hits =
          Words.equal(word, '<')
              | Words.equal(word, '&')
              | Words.equal(word, stop)
              | Words.below(word, ' ')
              | (word & highBits);
      if (hits != 0) {
        int first = Words.first(hits);
        in.at = at + first;
        return (int) (word >>> (8 * first)) & 0xFF;
      }
    }
  }

  /** Does so where markup means nothing, and passes the line feeds and tabs of long comments. */
  private int skipInSection(int stop) {
    byte[] text = in.text;
    for (int at = in.at; ; at += 8) {
      long word = Words.at(text, at);
      long layout = Words.everyEqual(word, '\n') | Words.everyEqual(word, '\t');
      long hits = Words.equal(word, stop) | Words.below(word | layout, ' ') | (word & highBits);
      if (hits != 0) {
        in.at = at + Words.first(hits);
        return in.peek();
      }
    }
  }

  private void special(Kind kind) throws XMLStreamException {
    int b = in.peek();
    if (b == '&') {
      reference(kind);
    } else if (in.isAtBareLessThan()) {
      String words = kind == Kind.TEXT ? "a < that starts no tag" : "a < in an attribute's value";
      in.repair(
          Repair.BARE_LESS_THAN, in.at, in.at, words + " must be written &lt;", "reads it as text");
      in.at++;
    } else if (b == '<') {
      // WFC: No < in Attribute Values. The splitter writes out the entities that hold elements.
      throw in.fault(
          in.at,
          kind == Kind.TEXT
              ? "markup that starts in an entity must end in that entity"
              : "a < in an attribute's value must be written &lt;");
    } else if (b == ']' && kind == Kind.TEXT && in.startsWith("]]>")) {
      throw in.fault(in.at, "]]> stands in text, where it must be written ]]&gt;");
    } else {
      character(kind);
    }
  }

  /** [2] Char. U+FFFE and U+FFFF are taken as they stand, since feeds have them. */
  private void character(Kind kind) throws Fault {
    int b = in.peek();
    if (b == '\n' && kind == Kind.TEXT) {
      in.at++;
    } else if (b >= 0x80 || Characters.isSpace(b)) {
      whiteSpace(kind);
    } else if (b >= ' ' || (b > 0 && in.reference >= 0 && in.dialect.xml11())) {
      in.at++;
    } else if (in.isAtEnd() || kind == Kind.NAMESPACE) {
      throw in.unexpected("%s cannot stand here");
    } else {
      in.repair(Repair.CONTROL_CHARACTER, in.at, in.at, Cursor.control(b), "keeps it");
      in.at++;
    }
  }

  /** Section 2.11, End-of-Line Handling, and 3.3.3, Attribute-Value Normalization. */
  private void whiteSpace(Kind kind) {
    int from = in.at;
    // The line ends in an entity were normalized where it was declared.
    boolean lineEnd = in.reference < 0 && takeLineEnd();
    in.at += lineEnd ? 0 : 1;
    if (kind != Kind.TEXT && (lineEnd || in.text[from] >= 0)) {
      replace(from, ' ');
    } else if (lineEnd) {
      replace(from, '\n');
    }
  }

  private boolean takeLineEnd() {
    if (in.take('\r')) {
      if (!in.take('\n')) {
        takeIn11(NEXT_LINE);
      }
      return true;
    }
    return takeIn11(NEXT_LINE) || takeIn11(LINE_SEPARATOR);
  }

  private boolean takeIn11(int c) {
    boolean here = in.dialect.xml11() && in.peek() >= 0xC0 && in.character() == c;
    in.at += here ? Characters.length(c) : 0;
    return here;
  }

  /** [67] Reference ::= EntityRef | CharRef */
  private void reference(Kind kind) throws XMLStreamException {
    int from = in.at;
    if (in.peek(1) == '#') {
      replace(from, references.character(kind != Kind.NAMESPACE));
      return;
    }
    Name name = references.entityName();
    int c = name == null ? references.bareAmpersand(from) : References.predefined(name);
    if (name == null || c >= 0) {
      replace(from, c);
      return;
    }
    byte[] replacement = references.declared(name);
    copyUpTo(from);
    if (replacement == null) {
      append(references.undeclared(name, from));
    } else {
      include(name, replacement, kind);
    }
    pending = in.at;
  }

  /** Section 4.4.2, Included: the replacement text is read in the reference's place. */
  private void include(Name entity, byte[] replacement, Kind kind) throws XMLStreamException {
    if (openEntities.contains(entity.written())) {
      throw in.fault(
          in.at - 1, "the entity &" + entity + "; refers to itself"); // WFC: No Recursion
    } else if (openEntities.size() == XmlLimits.MAX_ENTITY_DEPTH) {
      throw LimitExceededException.expansion();
    }
    byte[] outerText = in.text;
    int outerAt = in.at;
    int outerReference = in.reference;
    openEntities.add(entity.written());
    in.reference = outerReference < 0 ? outerAt : outerReference;
    in.text = replacement;
    in.at = 0;
    pending = 0;
    try {
      for (skipPlain(']'); !in.isAtEnd(); skipPlain(']')) {
        special(kind);
      }
      copyUpTo(in.at);
    } finally {
      openEntities.remove(openEntities.size() - 1);
      in.reference = outerReference;
      in.text = outerText;
      in.at = outerAt;
    }
  }

  private void begin() {
    copied = false;
    pending = in.at;
  }

  private void finish() {
    if (copied) {
      copyUpTo(in.at);
      end = copies.size();
    } else {
      start = pending;
      end = in.at;
    }
  }

  /** Puts a character in the place of the bytes from a place up to the cursor. */
  private void replace(int from, int c) {
    copyUpTo(from);
    if (c < 0x80) {
      copies.writeRaw((byte) c);
    } else {
      append(Character.toString(c));
    }
    pending = in.at;
  }

  private void copyUpTo(int place) {
    if (!copied) {
      copied = true;
      start = copies.size();
    }
    copies.writeRaw(in.text, pending, place - pending);
  }

  private void append(String characters) {
    byte[] utf8 = characters.getBytes(UTF_8);
    copies.writeRaw(utf8, 0, utf8.length);
  }
}
