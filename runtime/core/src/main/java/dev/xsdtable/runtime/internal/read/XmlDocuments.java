package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.BulkInputStream;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.RecordBudget;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Prolog;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.codehaus.stax2.XMLStreamReader2;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file's documents as plain parser events, with no mapping, in any form in which a load
 * takes them. It streams, so a document may have any size.
 */
public final class XmlDocuments {
  private static final int CHUNK_BYTES = 64 << 10;

  /** Takes one document. */
  @FunctionalInterface
  public interface Handler {
    /**
     * Reads as much of a document as it likes. The reader stands at START_DOCUMENT. Each record of
     * a file without a root is a document.
     *
     * @param name the file's name, or {@code archive.zip!member.xml}
     */
    void document(String name, XMLStreamReader in) throws XMLStreamException;
  }

  private XmlDocuments() {}

  /**
   * Passes each document of a file to the handler.
   *
   * @param encoding as in {@link ReadSettings}
   * @throws FileFailedException if the file cannot be read, or is not well-formed
   */
  public static void forEach(InputFile file, @Nullable Charset encoding, Handler handler) {
    Unpacker.forEachDocument(
        file,
        new Notes(),
        (name, in) -> {
          Utf8Input text = XmlFileConverter.decode(name, in, encoding);
          try (Splitter splitter =
              new Splitter(
                  name,
                  text,
                  Position.START,
                  Routes.NOWHERE,
                  CHUNK_BYTES,
                  new RecordBudget(Memory.HEAP))) {
            for (Chunk first = splitter.next(); first != null; ) {
              Run run = new Run(splitter, first);
              read(first, run, handler);
              first = run.next;
            }
          }
        });
  }

  private static void read(Chunk first, Run run, Handler handler) {
    try {
      XMLStreamReader2 in = XmlParsers.streaming(new InputStreamReader(run, UTF_8));
      while (in.hasNext()) {
        if (in.next() == START_ELEMENT && in.getDepth() == 2) {
          handler.document(first.file(), new Document(in));
        }
      }
    } catch (XMLStreamException e) {
      long prologLines = first.prolog().text().lines().skip(1).count();
      long inRun = e.getLocation() == null ? 0 : e.getLocation().getLineNumber() - 1 - prologLines;
      long line = first.positionOf(0).line() + Math.max(0, inRun);
      throw new FileFailedException(
          LoadRule.MALFORMED_FILE.problem(first.file(), line, 0, "", XmlParsers.describe(e)), e);
    }
  }

  /** The bodies of the chunks that have one prolog, joined again under one made-up root. */
  private static final class Run extends BulkInputStream {
    private final Splitter splitter;
    private final Prolog prolog;
    private boolean last;
    private @Nullable Chunk next;

    Run(Splitter splitter, Chunk first) {
      super(new ByteArrayInputStream(first.text(), 0, first.bodyEnd()));
      this.splitter = splitter;
      this.prolog = first.prolog();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (in.available() == 0 && !last) {
        Chunk chunk = splitter.next();
        splitter.release();
        if (chunk == null || !chunk.prolog().equals(prolog) || isAtTop(chunk)) {
          last = true;
          next = chunk;
          in = new ByteArrayInputStream("</_>".getBytes(UTF_8));
        } else {
          int size = chunk.bodyEnd() - chunk.bodyStart();
          in = new ByteArrayInputStream(chunk.text(), chunk.bodyStart(), size);
        }
      }
      return in.read(buffer, offset, length);
    }

    private static boolean isAtTop(Chunk chunk) {
      return chunk.contentStart() == chunk.bodyStart();
    }
  }

  /** Shows the element at which a parser stands as a document. */
  private static final class Document extends StreamReaderDelegate {
    private int event = START_DOCUMENT;
    private int open;

    Document(XMLStreamReader in) {
      super(in);
    }

    @Override
    public int next() throws XMLStreamException {
      if (event == START_DOCUMENT) {
        event = START_ELEMENT;
      } else {
        event = open == 0 ? END_DOCUMENT : super.next();
      }
      open += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
      return event;
    }

    @Override
    public int nextTag() throws XMLStreamException {
      int tag = next();
      while (tag != START_ELEMENT && tag != END_ELEMENT && tag != END_DOCUMENT) {
        tag = next();
      }
      return tag;
    }

    @Override
    public String getElementText() throws XMLStreamException {
      event = END_ELEMENT;
      open--;
      return super.getElementText();
    }

    @Override
    public boolean hasNext() {
      return event != END_DOCUMENT;
    }

    @Override
    public int getEventType() {
      return event;
    }

    @Override
    public boolean isStartElement() {
      return event == START_ELEMENT;
    }

    @Override
    public void close() {}
  }
}
