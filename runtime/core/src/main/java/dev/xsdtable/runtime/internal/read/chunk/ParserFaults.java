package dev.xsdtable.runtime.internal.read.chunk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.Wording;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** Settles the place and the words of what Woodstox finds wrong. */
final class ParserFaults {
  /** A reference to HTML and text to XML, so no repair reads it. */
  private static final Pattern CAPITAL_X = Pattern.compile("&#X\\p{XDigit}+;");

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

  /** Words a fault. Only the text shows whether a name that starts badly follows an {@code &}. */
  static String explain(XMLStreamException fault, Chunk chunk, int from, int at) {
    byte[] text = chunk.text();
    int next = Math.min(at, text.length - 1);
    while (next > from && Bytes.continues(text[next])) {
      next--;
    }
    boolean bare =
        next > from
            && text[next - 1] == '&'
            && String.valueOf(fault.getMessage()).contains("(expected a name start character)");
    if (next > from + 1
        && CAPITAL_X
            .matcher(new String(text, next - 2, Math.min(16, text.length - next + 2), US_ASCII))
            .lookingAt()) {
      return "a reference needs a small x, as in &#x41;";
    }
    return (bare ? Wording.BARE_AMPERSAND : Wording.of(fault)).under(chunk.prolog().leniency());
  }

  private static boolean isControl(byte b) {
    return b >= 0 && b < ' ' && !Markup.isSpace(b);
  }
}
