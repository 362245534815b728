package dev.xsdtable.runtime.internal.read.split;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Declaration;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.MarkupEntities;
import dev.xsdtable.runtime.internal.xml.Prolog;
import dev.xsdtable.runtime.internal.xml.Section;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import java.util.Arrays;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * Follows what stands outside every element: declarations, DOCTYPEs and white space. A parser sees
 * that as the content of a chunk's made-up root, so the rules for it are kept here.
 */
final class TopLevel {
  private static final int BYTE_ORDER_MARK_LENGTH = 3;

  /** With which DOS ends a text, and the copy command of Windows the files that it joins. */
  private static final byte CONTROL_Z = 0x1A;

  private final Window window;
  private final @Nullable Utf8Input source;
  private Prolog prolog = Prolog.NONE;
  private Prolog lastDoctype = Prolog.NONE;
  private @Nullable MarkupEntities entities;
  private @Nullable String foreignEncoding;
  private boolean hasElement;
  private boolean awaitsRoot;
  private boolean hasDoctype;

  // Documents that follow each other mostly have one declaration.
  private byte[] lastDeclarationText = new byte[0];
  private Declaration lastDeclaration = new Declaration(false, null);

  /** Takes the source if its encoding may be at odds with a declaration. */
  TopLevel(Window window, @Nullable Utf8Input source) {
    this.window = window;
    this.source = source;
  }

  Prolog prolog() {
    return prolog;
  }

  /** Returns the entities that must be written out in the current document, if it has any. */
  @Nullable MarkupEntities entities() {
    return entities;
  }

  /** Takes the prolog from the start of a chunk's opening, and returns where it ends. */
  int resume(byte[] opening) {
    int at = Markup.skipSpace(opening, 0, opening.length);
    if (Declaration.startsAt(opening, at, opening.length)) {
      prolog = Prolog.XML_11;
      at = Math.max(at, Section.INSTRUCTION.end(opening, at, opening.length));
    }
    at = Markup.skipSpace(opening, at, opening.length);
    if (Bytes.startsWith(opening, at, opening.length, "<!DOCTYPE")) {
      int end = Math.max(at, Markup.doctypeEnd(opening, at, opening.length));
      applyDoctype(new String(opening, at, end - at, UTF_8), window.start);
      at = end;
    }
    hasElement = true;
    return at;
  }

  /** Takes text, and returns how far it is white space, or -1 if more must be read first. */
  int text(int from, int to) {
    byte[] text = window.text;
    int at = Markup.skipSpace(text, from, to);
    if (at > from || at == to) {
      return at;
    }
    if (text[at] == CONTROL_Z && hasElement) {
      text[at] = ' ';
      return at + 1;
    }
    if (window.end - at < 64 && !window.isExhausted()) {
      return Markup.INCOMPLETE;
    }
    int length = Math.min(to - at, 64);
    String found = new String(text, at, length, UTF_8);
    if (found.startsWith("\uFEFF")) {
      Arrays.fill(text, at, at + BYTE_ORDER_MARK_LENGTH, (byte) ' ');
      return at + BYTE_ORDER_MARK_LENGTH;
    }
    if (text[at] == 0) {
      throw window.failure(
          at, "zero bytes stand where XML should: the file may not have been written in full");
    }
    String shown = found.lines().findFirst().orElse("").replaceAll("[\\p{Cc}\uFFFD]", "?");
    throw window.failure(
        at,
        (hasElement ? "text stands after the root element: \"" : "this is not XML: it starts \"")
            + (shown.length() > 16 ? shown.substring(0, 16) + "...\"" : shown + "\""));
  }

  /** Returns whether the document with this declaration cannot share a chunk with the last. */
  boolean needsCut(int at, int end) {
    return !prolog.equals(parse(at, end).xml11() ? Prolog.XML_11 : Prolog.NONE);
  }

  /** Begins the next document. Its declaration is blanked out, since no parser may see it. */
  void declaration(int at, int end) {
    if (awaitsRoot) {
      throw window.failure(at, "a new document starts, but the one before it has no root element");
    }
    Declaration declaration = parse(at, end);
    foreignEncoding = foreignEncoding(declaration, at);
    prolog = declaration.xml11() ? Prolog.XML_11 : Prolog.NONE;
    entities = null;
    awaitsRoot = true;
    for (int i = at; i < end; i++) {
      window.text[i] = Markup.isSpace(window.text[i]) ? window.text[i] : (byte) ' ';
    }
  }

  /** Returns the end of the DOCTYPE that starts at a place, or -1 if more must be read first. */
  int doctypeEnd(int at) {
    int length = Math.min(window.end - at, XmlLimits.MAX_DOCTYPE_BYTES);
    int end = Markup.doctypeEnd(window.text, at, at + length);
    if (end < 0 && length == XmlLimits.MAX_DOCTYPE_BYTES) {
      throw window.failure(
          LoadRule.PAST_LIMIT,
          at,
          "the DOCTYPE is not closed, or is past the limit of " + (length >> 20) + " MiB");
    }
    return end;
  }

  /** Takes a DOCTYPE, which holds until the next declaration or DOCTYPE. */
  void doctype(int at, int end) {
    if (hasDoctype) {
      throw window.failure(at, "a second DOCTYPE stands before the root element");
    }
    applyDoctype(new String(window.text, at, end - at, UTF_8), at);
    awaitsRoot = true;
    hasDoctype = true;
  }

  /** Takes the start of a root element, or of a record without one. */
  void element() {
    hasElement = true;
    awaitsRoot = false;
    hasDoctype = false;
  }

  /** Checks that text means what its own document's declaration says. */
  void checkEncoding(int from, int to) {
    if (foreignEncoding != null && source != null) {
      int at = Bytes.indexOfNonAscii(window.text, from, to);
      if (at >= 0) {
        throw window.failure(
            LoadRule.WRONG_ENCODING,
            at,
            "this document declares the encoding "
                + foreignEncoding
                + ", but the file began in "
                + source.charset().name()
                + ": split the file, or name its encoding with --encoding");
      }
    }
  }

  /** Notes that so many more bytes of the file have been read. */
  void earnExpansion(int bytes) {
    if (entities != null) {
      entities.earn(bytes);
    }
  }

  /** Returns whether the document's declaration agrees with the file's encoding. */
  boolean isPlain() {
    return foreignEncoding == null;
  }

  boolean isAwaitingRoot() {
    return awaitsRoot;
  }

  boolean hasElement() {
    return hasElement;
  }

  private void applyDoctype(String doctype, int at) {
    try {
      boolean same = lastDoctype.text().equals(prolog.text() + doctype);
      prolog = same ? lastDoctype : prolog.withDoctype(doctype);
    } catch (XMLStreamException e) {
      throw window.failure(at, "the DOCTYPE cannot be used: " + XmlParsers.describe(e));
    }
    lastDoctype = prolog;
    entities = prolog.entities().isEmpty() ? null : new MarkupEntities(prolog.entities());
  }

  private Declaration parse(int at, int end) {
    byte[] text = window.text;
    if (!Arrays.equals(text, at, end, lastDeclarationText, 0, lastDeclarationText.length)) {
      Declaration parsed = Declaration.parse(new String(text, at, end - at, UTF_8));
      if (parsed == null) {
        throw window.failure(
            at,
            "the XML declaration is not well-formed;"
                + " it should read like <?xml version=\"1.0\" encoding=\"UTF-8\"?>");
      }
      lastDeclaration = parsed;
      lastDeclarationText = Arrays.copyOfRange(text, at, end);
    }
    return lastDeclaration;
  }

  private @Nullable String foreignEncoding(Declaration declaration, int at) {
    String encoding = declaration.encoding();
    try {
      return encoding != null && source != null && source.conflictsWith(encoding) ? encoding : null;
    } catch (UndecodableException e) {
      throw window.failure(LoadRule.WRONG_ENCODING, at, String.valueOf(e.getMessage()));
    }
  }
}
