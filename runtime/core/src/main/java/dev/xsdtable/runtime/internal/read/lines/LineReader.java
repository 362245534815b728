package dev.xsdtable.runtime.internal.read.lines;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.ReadSettings;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a text's lines as strict UTF-8, whatever its encoding, and passes over the blank ones. */
final class LineReader {
  private final String name;
  private final InputStream in;
  private final byte[] buffer = new byte[16 << 10];
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final int maxBytes;
  private int position;
  private int limit;
  private long number;

  LineReader(String name, InputStream bytes, ReadSettings settings) throws IOException {
    this(name, Utf8Input.open(bytes, settings.encoding()), settings, 1);
  }

  /** Reads a stretch of UTF-8 that starts at this line of its file. */
  LineReader(String name, InputStream bytes, ReadSettings settings, long firstLine)
      throws IOException {
    this(name, Utf8Input.open(bytes, StandardCharsets.UTF_8), settings, firstLine);
  }

  private LineReader(String name, Utf8Input in, ReadSettings settings, long firstLine) {
    this.name = name;
    this.in = in;
    this.maxBytes = XmlLimits.recordBytes(settings.memory());
    this.number = firstLine - 1;
  }

  /** Returns the number of the line that was read last. */
  long number() {
    return number;
  }

  /** Returns the next line without its end, or null after the last. */
  byte @Nullable [] next() throws IOException {
    while (limit >= 0) {
      number++;
      byte[] text = readLine();
      for (byte b : text) {
        if (b != ' ' && b != '\t' && b != '\r') {
          return text[text.length - 1] == '\r' ? Arrays.copyOf(text, text.length - 1) : text;
        }
      }
    }
    return null;
  }

  private byte[] readLine() throws IOException {
    line.reset();
    while (position < limit || fill()) {
      int start = position;
      while (position < limit && buffer[position] != '\n') {
        position++;
      }
      line.write(buffer, start, position - start);
      if (line.size() > maxBytes) {
        throw new FileFailedException(
            LoadRule.PAST_LIMIT.problem(
                name,
                number,
                0,
                "",
                "the line is longer than the limit of "
                    + (maxBytes >> 20)
                    + " MiB; put one record on each line"));
      }
      if (position < limit) {
        position++;
        break;
      }
    }
    return line.toByteArray();
  }

  private boolean fill() throws IOException {
    try {
      position = 0;
      limit = in.read(buffer);
      return limit >= 0;
    } catch (UndecodableException e) {
      throw new FileFailedException(
          LoadRule.WRONG_ENCODING.problem(name, number, 0, "", String.valueOf(e.getMessage())), e);
    }
  }
}
