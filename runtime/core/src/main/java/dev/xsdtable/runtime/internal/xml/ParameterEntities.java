package dev.xsdtable.runtime.internal.xml;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** The parameter entities that a document's DOCTYPE declares, where a {@link Dtd} is given too. */
final class ParameterEntities {
  private static final String LITERAL = "(?:\"[^\"]*\"|'[^']*')";

  /**
   * A declaration, or else a comment, instruction or literal, which may hold what looks like one.
   */
  private static final Pattern PIECE =
      Pattern.compile(
          "<!ENTITY\\s+%\\s+(\\S+)\\s+((?:SYSTEM|PUBLIC\\s+"
              + LITERAL
              + ")\\s+)?("
              + LITERAL
              + ")|<!--.*?(?:-->|\\z)|<\\?.*?(?:\\?>|\\z)|"
              + LITERAL,
          Pattern.DOTALL);

  private static final int NAME = 1;
  private static final int EXTERNAL = 2;
  private static final int VALUE = 3;

  private ParameterEntities() {}

  /** Empties those that name a file, since the DTD stands in for them. Every place stays. */
  static String withoutFiles(String doctype) {
    StringBuilder text = new StringBuilder(doctype);
    for (Matcher piece = PIECE.matcher(doctype); piece.find(); ) {
      if (piece.group(EXTERNAL) != null) {
        String rest = doctype.substring(piece.start(EXTERNAL) + 2, piece.end());
        text.replace(piece.start(EXTERNAL), piece.end(), "''" + rest.replaceAll("[^\r\n]", " "));
      }
    }
    return text.toString();
  }

  /** The DTD was read before any document, so a document cannot give its entities other values. */
  static void check(String doctype, Dtd dtd) throws XMLStreamException {
    for (Matcher piece = PIECE.matcher(doctype); piece.find(); ) {
      String name = piece.group(NAME);
      String value = name == null ? null : dtd.contents().parameters().get(name);
      if (value != null
          && !value.equals(doctype.substring(piece.start(VALUE) + 1, piece.end() - 1))) {
        throw new XMLStreamException(
            "it changes the DTD's parameter entity %"
                + name
                + "; (give that the same value at the top of the file that --dtd names)");
      }
    }
  }
}
