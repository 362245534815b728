package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.InputFormat;
import dev.xsdtable.runtime.internal.read.embedded.CsvTexts;
import dev.xsdtable.runtime.internal.read.embedded.ElementTexts;
import dev.xsdtable.runtime.internal.read.embedded.EmbeddedText;
import dev.xsdtable.runtime.internal.read.embedded.JsonTexts;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;

/**
 * Where the XML of a load is, if it is text inside something else.
 *
 * @param name the CSV column, JSON member or element
 * @param format what the files are; under XML, a file that starts like JSON is read as JSON
 */
public record XmlIn(String name, InputFormat format) {
  /**
   * Passes each text of a file, or of an archive's member, to the handler.
   *
   * @throws FileFailedException if what holds the texts is damaged
   */
  void forEach(
      String file, InputStream in, ReadSettings settings, Notes notes, EmbeddedText.Handler ofXml)
      throws IOException {
    EmbeddedText.Handler handler = new Base64Texts(file, settings, notes, ofXml);
    InputStream bytes = new BufferedInputStream(in);
    boolean json =
        format == InputFormat.JSON || (format == InputFormat.XML && startsLikeJson(bytes));
    Utf8Input text = XmlFileConverter.decode(file, bytes, settings, Set.of());
    int limit = XmlLimits.recordBytes(settings.memory());
    if (json) {
      new JsonTexts(file, name, limit).forEach(text, handler);
    } else if (format == InputFormat.CSV) {
      new CsvTexts(file, name, limit).forEach(text, handler);
    } else {
      ElementTexts texts = new ElementTexts(file, name);
      XmlDocuments outer = XmlDocuments.ofHolders(settings);
      outer.forEach(file, text, Position.START, document -> texts.forEach(document, handler));
      texts.end();
    }
  }

  private static boolean startsLikeJson(InputStream bytes) throws IOException {
    int length = 64;
    bytes.mark(length);
    String start = new String(bytes.readNBytes(length), UTF_8);
    bytes.reset();
    return start.matches("(?s)\uFEFF?[\\s\\[]*\\{.*");
  }
}
