package dev.xsdtable.runtime.internal.record.fast;

import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;

import dev.xsdtable.runtime.internal.record.KnownValue;
import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.row.wire.Words;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.scan.Dialect;
import dev.xsdtable.runtime.internal.xml.scan.Scanner;
import javax.xml.stream.XMLStreamException;

/**
 * Reads what stands between runs: text, attributes' values and comments.
 *
 * <p>Most values are plain: their bytes are just what they say. One scan, eight bytes at a time,
 * finds the end of such a value, or else the first byte that needs attention. Any other value is
 * for the scanner.
 */
final class ValueReader {
  static final String COMMENT = "<!--";

  /** Where the values of the start tag at hand begin and end; inverted, if they are not plain. */
  private final int[] attributes = new int[2 * Tag.MAX_ATTRIBUTES];

  private final RowWriter resolved = new RowWriter();
  private final Scanner scanner = new Scanner(Dialect.PLAIN);

  /** Returns the first {@code stop}, or any byte that may not mean just itself. */
  static int plainEnd(byte[] text, int from, int stop) {
    for (int at = from; ; at += 8) {
      long word = Words.at(text, at);
      long hits =
          Words.equal(word, '<')
              | Words.equal(word, '&')
              | Words.equal(word, stop)
              | Words.below(word, ' ');
      if (hits != 0) {
        return at + Words.first(hits);
      }
    }
  }

  /** Writes an element's text, and returns where its end tag starts. */
  int readText(byte[] text, int start, KnownValue value) {
    int end = plainEnd(text, start, ']');
    if (isEndTag(text, end)) {
      value.write(text, start, end, true);
      return end;
    }
    end = resolveText(text, start);
    writeResolved(value);
    return end;
  }

  /** Checks the value after an opening quote, keeps it for later, and returns its closing quote. */
  int readAttribute(byte[] text, int start, int position) {
    int end = plainEnd(text, start, text[start - 1]);
    boolean plain = end < text.length && text[end] == text[start - 1];
    attributes[2 * position] = plain ? start : ~start;
    attributes[2 * position + 1] = end;
    return plain ? end : resolveAttribute(text, start);
  }

  /** Writes a value of the start tag that has just ended. */
  void writeAttribute(byte[] text, int position, KnownValue value) {
    int start = attributes[2 * position];
    if (start >= 0) {
      value.write(text, start, attributes[2 * position + 1], true);
    } else {
      resolveAttribute(text, ~start);
      resolved.reset();
      scanner.appendValue(resolved);
      writeResolved(value);
    }
  }

  static boolean isComment(byte[] text, int at) {
    return (int) Words.at(text, at) == ('<' | '!' << 8 | '-' << 16 | '-' << 24);
  }

  /** Returns the first place after white space and sound comments. */
  int skipLayout(byte[] text, int from) {
    int at = Markup.skipSpace(text, from, text.length);
    try {
      while (isComment(text, at)) {
        at = Markup.skipSpace(text, skipComment(text, at), text.length);
      }
    } catch (Declined damaged) {
      return at;
    }
    return at;
  }

  /** Returns the end of the comment that starts at a place. */
  int skipComment(byte[] text, int at) {
    try {
      return scanner.readContent(text, at);
    } catch (XMLStreamException e) {
      throw new Declined(Way.UNUSUAL_XML);
    }
  }

  static boolean isEndTag(byte[] text, int at) {
    return (short) Words.at(text, at) == ('<' | '/' << 8);
  }

  private int resolveText(byte[] text, int start) {
    resolved.reset();
    int at = start;
    try {
      while (!isEndTag(text, at)) {
        Declined.unless(!Markup.isStartTag(text, at, text.length));
        at = scanner.readContent(text, at);
        if (scanner.event() == CHARACTERS || scanner.event() == CDATA) {
          scanner.appendValue(resolved);
        }
      }
    } catch (XMLStreamException e) {
      throw new Declined(Way.UNUSUAL_XML);
    }
    return at;
  }

  private int resolveAttribute(byte[] text, int start) {
    try {
      return scanner.readAttributeValue(text, start - 1) - 1;
    } catch (XMLStreamException e) {
      throw new Declined(Way.UNUSUAL_XML);
    }
  }

  private void writeResolved(KnownValue value) {
    byte[] bytes = resolved.bytes();
    int end = resolved.size();
    int at = 0;
    while (at < end && Words.below(Words.at(bytes, at), ' ') == 0) {
      at += 8;
    }
    boolean oneLine = at + Words.first(Words.below(Words.at(bytes, at), ' ')) >= end;
    value.write(bytes, 0, end, oneLine);
    resolved.reset(); // An outsize buffer must not wait for the next value.
  }
}
