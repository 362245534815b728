package dev.xsdtable.runtime.internal.read.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.read.split.Chunk;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a reason for a document's lack of rows: they are in the text of one of its elements. */
final class XmlAsText {
  private static final int SEARCHED_BYTES = 16 << 10;
  private static final Pattern HOLDER =
      Pattern.compile(
          "<(?:[^\\s<>:/]++:)?+([^\\s<>:/!?]++)[^<>]*+>\\s*+(?:<!\\[CDATA\\[\\s*+<|&lt;)[?\\w]");

  private XmlAsText() {}

  /** Returns what to add to the complaint about a chunk's root, which is mostly nothing. */
  static String advice(Chunk chunk) {
    int length = Math.min(SEARCHED_BYTES, chunk.bodyEnd() - chunk.bodyStart());
    Matcher holder = HOLDER.matcher(new String(chunk.text(), chunk.bodyStart(), length, UTF_8));
    return holder.find()
        ? "; the text of <"
            + holder.group(1)
            + "> is XML, and --xml-in "
            + holder.group(1)
            + " reads that"
        : "";
  }
}
