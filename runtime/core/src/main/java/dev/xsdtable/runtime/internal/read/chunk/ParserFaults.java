package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import javax.xml.stream.XMLStreamException;

/** Settles the place and the words of what Woodstox finds wrong. */
final class ParserFaults {
  private ParserFaults() {}

  /**
   * Returns the place of a fault for which the parser's own answer depends on how its buffers
   * happen to fall, or -1 for any other.
   *
   * @param event where the text, comment or tag begins that the parser was reading
   */
  static int place(XMLStreamException fault, byte[] text, int event) {
    String message = String.valueOf(fault.getMessage());
    if (message.contains("']]>' not allowed")) {
      return Bytes.indexOf(text, event, text.length, "]]>");
    } else if (message.contains("'--' not allowed in comment")) {
      return Bytes.indexOf(text, event + "<!--".length(), text.length, "--");
    } else if (message.startsWith("Illegal character ((CTRL-CHAR")
        || message.startsWith("Illegal character (NULL")) {
      for (int i = event; i < text.length; i++) {
        if (isControl(text[i])) {
          return i;
        }
      }
    }
    return -1;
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
