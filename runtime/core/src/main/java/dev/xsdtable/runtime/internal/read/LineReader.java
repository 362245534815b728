package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a text by lines or by bytes, and knows the line at which it is. */
public final class LineReader {
  /** What ends a line, beside LF and CR LF. */
  public enum Ends {
    /** Nothing: in free text, a lone CR may be data. */
    LF,
    /** A lone CR, which cannot be part of a value in JSON. */
    CR_TOO
  }

  private final String name;
  private final Utf8Input in;
  private final boolean crEnds;
  private final int maxBytes;
  private final byte[] buffer = new byte[16 << 10];
  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private int position;
  private int limit;
  private boolean afterCr;
  private long line;
  private long number;

  /** Reads a text that starts at {@code firstLine} of its file. */
  public LineReader(String name, Utf8Input in, long firstLine, Ends ends, int maxBytes) {
    this.name = name;
    this.in = in;
    this.line = firstLine;
    this.crEnds = ends == Ends.CR_TOO;
    this.maxBytes = maxBytes;
  }

  /** Returns the number of the line that {@link #next} gave last. */
  public long number() {
    return number;
  }

  /** Returns the number of the line on which the next byte is. */
  public long line() {
    return line;
  }

  /** Returns the next line that is not blank, without its end, or null after the last. */
  public byte @Nullable [] next() throws IOException {
    while (peek() >= 0) {
      number = line;
      byte[] found = readLine();
      if (Markup.skipSpace(found, 0, found.length) < found.length) {
        return found[found.length - 1] == '\r' ? Arrays.copyOf(found, found.length - 1) : found;
      }
    }
    return null;
  }

  /** Passes over white space, and returns the byte that {@link #read} will give. */
  public int skipSpace() throws IOException {
    while (Markup.isSpace((byte) peek())) {
      read();
    }
    return peek();
  }

  /** Returns the next byte, or -1 after the last. */
  public int read() throws IOException {
    int next = peek();
    if (next >= 0) {
      position++;
      line += (next == '\n' && !afterCr) || (next == '\r' && crEnds) ? 1 : 0;
      afterCr = next == '\r' && crEnds;
    }
    return next;
  }

  /** Returns the failure of the file at one of its lines. */
  public FileFailedException failure(LoadRule rule, long at, String message) {
    return new FileFailedException(rule.problem(name, at, 0, "", message));
  }

  private byte[] readLine() throws IOException {
    text.reset();
    while (peek() >= 0) {
      int start = position;
      while (position < limit
          && buffer[position] != '\n'
          && (buffer[position] != '\r' || !crEnds)) {
        position++;
      }
      afterCr &= position == start;
      text.write(buffer, start, position - start);
      if (text.size() > maxBytes) {
        throw failure(
            LoadRule.PAST_LIMIT,
            line,
            "the line is longer than the limit of "
                + (maxBytes >> 20)
                + " MiB; put one record on each line");
      }
      if (position < limit) {
        read();
        break;
      }
    }
    return text.toByteArray();
  }

  private int peek() throws IOException {
    try {
      while (position == limit) {
        position = 0;
        limit = in.read(buffer);
      }
      return limit < 0 ? -1 : buffer[position] & 0xFF;
    } catch (UndecodableException e) {
      throw failure(LoadRule.WRONG_ENCODING, line, String.valueOf(e.getMessage()));
    }
  }
}
