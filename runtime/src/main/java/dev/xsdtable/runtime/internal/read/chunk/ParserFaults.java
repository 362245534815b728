package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import javax.xml.stream.XMLStreamException;

/** Settles the place and the words of what Woodstox finds wrong. */
final class ParserFaults {
  private ParserFaults() {}

  /**
   * Returns one place for a fault, wherever the chunk was cut. For a few faults the parser names
   * their start or their end, as its buffers happen to fall.
   *
   * @param from where the parser's text begins
   * @param at the place that the parser named
   */
  static int place(XMLStreamException fault, byte[] text, int from, int at) {
    String message = String.valueOf(fault.getMessage());
    if (message.contains("']]>' not allowed")) {
      return Bytes.indexOf(text, Math.max(from, at - 3), text.length, "]]>");
    } else if (message.contains("'--' not allowed in comment")) {
      boolean atStart = Bytes.startsWith(text, at - 3, text.length, "<!--");
      return atStart ? Bytes.indexOf(text, at + 1, text.length, "--") : at - 2;
    } else if (message.startsWith("Illegal character ((CTRL-CHAR")) {
      for (int i = at - 1; i < text.length; i++) {
        if (isControl(text[i])) {
          return i;
        }
      }
    }
    return at;
  }

  /** Puts the commonest fault in plain words; the parser speaks of the character after it. */
  static String explain(XMLStreamException fault, byte[] text, int from, int at) {
    String problem = XmlParsers.describe(fault);
    int name = Math.min(at, text.length);
    while (name > from && (text[name - 1] < 0 || Character.isLetterOrDigit(text[name - 1]))) {
      name--;
    }
    boolean bare = name > from && text[name - 1] == '&' && problem.startsWith("Unexpected");
    return bare ? "a bare & must be written &amp;" : problem;
  }

  private static boolean isControl(byte b) {
    return b >= 0 && b < ' ' && !Markup.isSpace(b);
  }
}
