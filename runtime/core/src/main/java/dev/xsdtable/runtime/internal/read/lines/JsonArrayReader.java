package dev.xsdtable.runtime.internal.read.lines;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.read.LineReader;
import dev.xsdtable.runtime.internal.xml.Markup;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts top-level JSON arrays into the texts of their elements. It follows only brackets and quotes,
 * so an element that is otherwise damaged is one bad record.
 */
final class JsonArrayReader {
  private final LineReader in;
  private final int maxBytes;
  private final ByteArrayOutputStream element = new ByteArrayOutputStream();
  private boolean inArray;
  private long number;

  JsonArrayReader(LineReader in, int maxBytes) {
    this.in = in;
    this.maxBytes = maxBytes;
  }

  /** Returns the line on which the last element starts. */
  long number() {
    return number;
  }

  /** Returns the next element, or null after the last. */
  byte @Nullable [] next() throws IOException {
    for (int next = in.skipSpace(); inArray || next >= 0; next = in.skipSpace()) {
      number = in.line();
      if (!inArray && next != '[') {
        throw in.failure(LoadRule.MALFORMED_FILE, number, "text stands after the JSON array");
      } else if (inArray && next != ',' && next != ']') {
        return element();
      }
      inArray = in.read() != ']';
    }
    return null;
  }

  /** Reads an element, and the comma or bracket after it. */
  private byte[] element() throws IOException {
    element.reset();
    int length = 0;
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (quoted && (next == '\n' || next == '\r')) {
        throw in.failure(
            LoadRule.MALFORMED_FILE,
            in.line() - 1,
            "a quote is not closed, so the record's end is in doubt");
      } else if (quoted) {
        quoted = escaped || next != '"';
        escaped = !escaped && next == '\\';
      } else if (depth == 0 && (next == ',' || next == ']')) {
        inArray = next == ',';
        return Arrays.copyOf(element.toByteArray(), length);
      } else {
        quoted = next == '"';
        depth +=
            next == '{' || next == '[' ? 1 : depth > 0 && (next == '}' || next == ']') ? -1 : 0;
      }
      element.write(next);
      length = Markup.isSpace((byte) next) ? length : element.size();
      if (element.size() > maxBytes) {
        throw in.failure(
            LoadRule.PAST_LIMIT,
            number,
            "this element of the JSON array is past the limit of "
                + (maxBytes >> 20)
                + " MiB for one record");
      }
    }
    throw in.failure(
        LoadRule.MALFORMED_FILE,
        number,
        "the JSON array is not closed when the file ends: it may be cut off");
  }
}
