package dev.xsdtable.runtime.internal.read;

import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.SoundChunks.Sound;
import dev.xsdtable.runtime.internal.read.chunk.Positions;
import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.RecordBudget;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Section;
import dev.xsdtable.runtime.internal.xml.scan.Fault;
import dev.xsdtable.runtime.internal.xml.scan.StaxView;
import dev.xsdtable.schema.internal.model.RowPath;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;

/**
 * Reads a text's documents as plain parser events, with no mapping, and without the records that
 * are not well-formed. It streams, so a document may have any size.
 */
final class XmlDocuments {

  private static final int CHUNK_BYTES = 64 << 10;

  /** Takes one document. */
  @FunctionalInterface
  interface Handler {
    /**
     * Reads as much of a document as it likes. The reader stands at START_DOCUMENT. Each record of
     * a file without a root is a document.
     */
    void document(XMLStreamReader in) throws XMLStreamException, IOException;
  }

  private final Route top;
  private final boolean hasRecords;
  private final int threads;
  private final Leniency leniency;
  private final RecordBudget budget;
  private final Consumer<Problem> damaged;

  /** Takes the paths of the records, and who hears of each that is left out. */
  XmlDocuments(List<RowPath> rows, ReadSettings settings, Consumer<Problem> damaged) {
    this(rows, settings, settings.threads(), damaged);
  }

  /** Returns a reader of what holds a load's XML as text. Only its caller waits for the input. */
  static XmlDocuments ofHolders(ReadSettings settings) {
    return new XmlDocuments(List.of(), settings, 1, damaged -> {});
  }

  private XmlDocuments(
      List<RowPath> rows, ReadSettings settings, int threads, Consumer<Problem> damaged) {
    this.hasRecords = !rows.isEmpty();
    this.threads = threads;
    this.top = Routes.unmapped(rows);
    this.leniency = settings.leniency();
    this.budget = RecordBudget.forStreaming(settings.memory());
    this.damaged = damaged;
  }

  /** Returns the local names of the records. */
  Set<String> rowNames() {
    return top.rowNames();
  }

  /**
   * Passes each document of a text to the handler.
   *
   * @throws FileFailedException if the text is damaged outside its records
   */
  void forEach(String name, InputStream text, Position start, Handler handler) throws IOException {
    try (Splitter splitter = new Splitter(name, text, start, top, CHUNK_BYTES, budget, leniency)) {
      try (SoundChunks chunks = new SoundChunks(splitter, top, hasRecords, threads)) {
        for (Sound first = chunks.next(); first != null; first = chunks.next()) {
          new Joined(chunks, first).read(handler);
        }
      } catch (FileFailedException e) {
        Salvage.remainder(splitter, e, leniency); // What a load would take has been read.
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Reads a chunk, and goes on into the bodies of the next ones while a document is open. */
  private final class Joined extends StaxView {
    private final SoundChunks chunks;
    private Chunk chunk;
    private Positions positions;

    Joined(SoundChunks chunks, Sound first) {
      super(first.chunk().scan(first.text(), (kind, place) -> {}));
      scanner.distrustUtf8();
      first.damage().forEach(damaged);
      this.chunks = chunks;
      this.chunk = first.chunk();
      this.positions = new Positions(chunk);
    }

    void read(Handler handler) throws IOException {
      try {
        while (hasNext()) {
          if (next() == START_ELEMENT && scanner.depth() == 2) {
            handler.document(new Document(this));
          }
        }
      } catch (XMLStreamException e) {
        long line = lineOf(e instanceof Fault fault ? fault.place() : scanner.start());
        throw new FileFailedException(
            LoadRule.MALFORMED_FILE.problem(
                chunk.file(), line, 0, "", String.valueOf(e.getMessage())),
            e);
      }
    }

    @Override
    public int next() throws XMLStreamException {
      // A comment or a CDATA section that is cut is closed after one body, and opened before the
      // next.
      int event = getEventType();
      Section cut =
          scanner.end() <= chunk.bodyEnd()
              ? null
              : event == COMMENT ? Section.COMMENT : event == CDATA ? Section.CDATA : null;
      boolean inDocument = scanner.depth() > (event == END_ELEMENT ? 2 : 1);
      if (cut != null
          || (scanner.end() == chunk.bodyEnd() && inDocument && !scanner.closesItself())) {
        goOn(cut == null ? 0 : cut.opener().length());
      }
      return super.next();
    }

    private void goOn(int opener) {
      Sound sound = Objects.requireNonNull(chunks.next(), "a text that ends here has failed");
      sound.damage().forEach(damaged);
      chunk = sound.chunk();
      positions = new Positions(chunk);
      scanner.continueIn(sound.text(), chunk.bodyStart() - opener);
    }

    @Override
    protected long lineOf(int place) {
      return positions.of(Math.min(place, chunk.bodyEnd())).line();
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
