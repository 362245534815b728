package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.read.embedded.EmbeddedText;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.schema.internal.model.RowPath;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Shows the documents of a file as plain parser events, with no mapping: what a load would read,
 * and no more. Damage costs only the record, the text or the archive's member that has it.
 */
public final class SampleReader {
  /** Takes one document; the reader stands at START_DOCUMENT. */
  @FunctionalInterface
  public interface Handler {
    void document(XMLStreamReader in) throws XMLStreamException;
  }

  private final ReadSettings settings;
  private final XmlDocuments documents;
  private final Consumer<FileFailedException> failed;
  private final Set<String> fields = new LinkedHashSet<>();
  private boolean anyWhole;

  /** Makes a reader that leaves damage for the check of the samples to report. */
  public SampleReader(List<RowPath> rows, ReadSettings settings) {
    this(rows, settings, record -> {}, failure -> {});
  }

  /** Takes the paths of the records, and who hears of each damaged record and each damaged text. */
  SampleReader(
      List<RowPath> rows,
      ReadSettings settings,
      Consumer<Problem> damaged,
      Consumer<FileFailedException> failed) {
    this.settings = settings;
    this.documents = new XmlDocuments(rows, settings, damaged);
    this.failed = failed;
  }

  /**
   * Passes on each document of a file or an archive.
   *
   * @throws FileFailedException if its bytes cannot be had
   */
  public void read(InputFile file, Handler handler) {
    Unpacker.forEachDocument(
        file, settings.choice(), new Notes(), (name, in) -> readMember(name, in, handler));
  }

  /** Returns the names of the CSV columns or JSON members that have stood beside the XML. */
  Set<String> fields() {
    return fields;
  }

  /** Returns whether any text has been read to its end. */
  boolean anyWhole() {
    return anyWhole;
  }

  private void readMember(String name, InputStream in, Handler handler) throws IOException {
    XmlIn xmlIn = settings.xmlIn();
    try {
      if (xmlIn == null) {
        documents.forEach(
            name,
            XmlFileConverter.decode(name, in, settings, documents.rowNames()),
            Position.START,
            handler::document);
        anyWhole = true;
      } else {
        xmlIn.forEach(name, in, settings, new Notes(), text -> readText(name, text, handler));
      }
    } catch (FileFailedException e) {
      passOver(e);
    }
  }

  private void readText(String name, EmbeddedText text, Handler handler) throws IOException {
    fields.addAll(text.fields().keySet());
    if (text.damage() != null) {
      failed.accept(new FileFailedException(text.damage()));
      return;
    }
    byte[] head = text.utf8().readNBytes(SmallTexts.MAX_BYTES);
    try {
      if (Markup.skipSpace(head, 0, head.length) < head.length) {
        documents.forEach(
            name,
            new SequenceInputStream(new ByteArrayInputStream(head), text.utf8()),
            text.start(),
            handler::document);
        anyWhole = true;
      }
    } catch (FileFailedException e) {
      passOver(e);
    }
  }

  private void passOver(FileFailedException e) {
    if (e.getCause() instanceof IOException cause && !(cause instanceof UndecodableException)) {
      throw e; // The bytes themselves cannot be had, so neither can those of the next member.
    }
    failed.accept(e);
  }
}
