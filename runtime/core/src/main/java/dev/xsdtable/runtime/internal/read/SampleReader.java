package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.schema.internal.mapper.Usage;
import dev.xsdtable.schema.internal.model.RowPath;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what samples use. Damage costs only the record or the document that has it, and is left
 * for the check of the samples to report.
 */
public final class SampleReader {
  private final @Nullable Charset encoding;
  private final Leniency leniency;
  private final XmlDocuments documents;

  /** Takes the paths of the records, and the encoding as in {@link ReadSettings}. */
  public SampleReader(
      List<RowPath> rows, @Nullable Charset encoding, Leniency leniency, Memory memory) {
    this.encoding = encoding;
    this.leniency = leniency;
    this.documents = new XmlDocuments(rows, leniency, memory, damaged -> {});
  }

  /**
   * Adds each document of a file or an archive.
   *
   * @throws FileFailedException if its bytes cannot be had
   */
  public void read(InputFile file, Usage usage) {
    Unpacker.forEachDocument(
        file,
        new Notes(),
        (name, in) -> {
          try {
            documents.forEach(
                name, XmlFileConverter.decode(name, in, encoding, leniency), usage::add);
          } catch (FileFailedException e) {
            if (e.getCause() instanceof IOException cause
                && !(cause instanceof UndecodableException)) {
              throw e;
            }
          }
        });
  }
}
