package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.BulkInputStream;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.RecordBudget;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Prolog;
import dev.xsdtable.runtime.internal.xml.Wording;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import dev.xsdtable.schema.internal.model.RowPath;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.stream.Location;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.codehaus.stax2.XMLStreamReader2;
import org.jspecify.annotations.Nullable;

/**
 * Reads a text's documents as plain parser events, with no mapping, and without the records that
 * are not well-formed. It streams, so a document may have any size.
 */
final class XmlDocuments {
  static final byte[] ROOT_END = "</_>".getBytes(UTF_8);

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
  private final Leniency leniency;
  private final RecordBudget budget;
  private final Consumer<Problem> damaged;

  /** What turns a line of the present parser into one of the file. */
  private long lineShift;

  /** Takes the paths of the records, and who hears of each that is left out. */
  XmlDocuments(List<RowPath> rows, Leniency leniency, Memory memory, Consumer<Problem> damaged) {
    this.top = Routes.unmapped(rows);
    this.leniency = leniency;
    this.budget = RecordBudget.forStreaming(memory);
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
      for (Chunk first = splitter.next(); first != null; ) {
        splitter.release();
        Run run = new Run(splitter, first);
        read(first, run, handler);
        first = run.next;
      }
    }
  }

  /** Returns the file's line for a place of the reader that the handler has. */
  long lineOf(Location place) {
    return place.getLineNumber() + lineShift;
  }

  private void read(Chunk first, Run run, Handler handler) throws IOException {
    long firstLine = first.positionOf(0).line();
    lineShift = firstLine - 1 - first.prolog().text().lines().skip(1).count();
    try {
      XMLStreamReader2 in = XmlParsers.streaming(first.prolog(), run);
      while (in.hasNext()) {
        if (in.next() == START_ELEMENT && in.getDepth() == 2) {
          handler.document(new Document(in));
        }
      }
    } catch (XMLStreamException e) {
      long line =
          e.getLocation() == null ? firstLine : Math.max(firstLine, lineOf(e.getLocation()));
      String problem = Wording.of(e).under(first.prolog().leniency());
      throw new FileFailedException(
          LoadRule.MALFORMED_FILE.problem(first.file(), line, 0, "", problem), e);
    }
  }

  /** Returns a chunk's text from a place to the end of its body, without its damaged records. */
  private InputStream filtered(Chunk chunk, int from) {
    return new ByteArrayInputStream(
        DamageFilter.apply(chunk, top, damaged), from, chunk.bodyEnd() - from);
  }

  /** The bodies of the chunks that have one prolog, joined again under one made-up root. */
  private final class Run extends BulkInputStream {
    private final Splitter splitter;
    private final Prolog prolog;
    private boolean last;
    private @Nullable Chunk next;

    Run(Splitter splitter, Chunk first) {
      super(filtered(first, first.prolog().bytes().length));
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
          in = new ByteArrayInputStream(ROOT_END);
        } else {
          in = filtered(chunk, chunk.bodyStart());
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
