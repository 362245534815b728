package dev.xsdtable.runtime.internal.record.fast;

import dev.xsdtable.runtime.internal.record.MixedElement;
import dev.xsdtable.runtime.internal.row.wire.RowTooLargeException;
import dev.xsdtable.runtime.internal.xml.Markup;
import java.util.Map;

/**
 * Reads up to the next tag in an element of mixed content, if it has only text or only children.
 *
 * <pre>
 * &lt;td&gt;Aspirin&lt;/td&gt;                      only text
 * &lt;td&gt;&lt;b&gt;Aspirin&lt;/b&gt;&lt;br/&gt;&lt;/td&gt;          only children
 * &lt;td&gt;&lt;b&gt;Aspirin&lt;/b&gt; &lt;i&gt;daily&lt;/i&gt;&lt;/td&gt;  for the parser: a space that breaks no line is text
 * </pre>
 */
final class MixedContent {
  /** What is returned in place of the next tag if the parser must read the whole element. */
  static final int FOR_THE_PARSER = -1;

  /** The most characters that one becomes in recorded XML: a quote becomes six. */
  private static final int MAX_ESCAPE = 6;

  final MixedElement element;

  /** Where the element starts in the text, while it is open. */
  int start;

  /** At most how long the declarations are that each child of inner XML repeats. */
  private final long declarations;

  private int children;

  MixedContent(MixedElement element, Map<String, String> namespaces) {
    this.element = element;
    this.declarations =
        namespaces.entrySet().stream()
            .mapToLong(
                binding ->
                    (" xmlns:=''" + binding.getKey()).length()
                        + (long) MAX_ESCAPE * binding.getValue().length())
            .sum();
  }

  /** Reads from the end of the start tag, and returns the next tag. */
  int afterStartTag(byte[] text, int startTag, int at, ValueReader values) {
    start = startTag;
    children = 0;
    int tag = values.skipLayout(text, at);
    if (Markup.isStartTag(text, tag, text.length)) {
      return tag;
    }
    // The text is its own inner XML if nothing in it would be escaped.
    int firstStop = ValueReader.plainEnd(text, at, '>');
    int end = firstStop;
    while (end < text.length && (text[end] == '\n' || text[end] == '\t')) {
      end = ValueReader.plainEnd(text, end + 1, '>');
    }
    if (!ValueReader.isEndTag(text, end)) {
      return FOR_THE_PARSER;
    }
    element.writeText(text, at, end, end == firstStop);
    return end;
  }

  /** Reads from the end of a child, and returns the next tag. */
  int afterChild(byte[] text, int at, ValueReader values) {
    int tag = values.skipLayout(text, at);
    children++;
    // The parser's way records the children, and must not overflow where this way does not.
    long recorded = Math.max((long) MAX_ESCAPE * (tag - start), children * declarations);
    if (recorded > RowTooLargeException.MAX_BYTES) {
      return FOR_THE_PARSER;
    } else if (ValueReader.isEndTag(text, tag)) {
      element.endChildren();
      return tag;
    }
    boolean isLayout = tag == at || breaksLine(text, at, tag);
    return isLayout && Markup.isStartTag(text, tag, text.length) ? tag : FOR_THE_PARSER;
  }

  private static boolean breaksLine(byte[] text, int from, int to) {
    int at = from;
    while (at < to && (text[at] == ' ' || text[at] == '\t')) {
      at++;
    }
    return at < to && (text[at] == '\n' || text[at] == '\r');
  }
}
