package dev.xsdtable.runtime.internal.read.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.xml.Position;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/**
 * One text of XML that was found inside something else.
 *
 * @param utf8 the text, which can be read only until the next is asked for
 * @param start where it starts in the file
 * @param fields the CSV columns or JSON members beside it, in order, without those that are null
 */
public record EmbeddedText(InputStream utf8, Position start, Map<String, String> fields) {
  /** Takes the texts of a file, in order. */
  @FunctionalInterface
  public interface Handler {
    void text(EmbeddedText text) throws IOException;
  }

  static EmbeddedText of(String xml, Position start, Map<String, String> fields) {
    return new EmbeddedText(new ByteArrayInputStream(xml.getBytes(UTF_8)), start, fields);
  }
}
