package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.read.chunk.ChunkConverter;
import dev.xsdtable.runtime.internal.read.link.DocumentRows;
import dev.xsdtable.runtime.internal.read.link.FileKeys;
import dev.xsdtable.runtime.internal.read.link.RowKeys;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.RecordBudget;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.schema.internal.model.Lineage;
import dev.xsdtable.schema.internal.model.Mapping;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns XML files into rows.
 *
 * <p>The calling thread unpacks and decodes a file, and cuts it into chunks that can be parsed
 * alone. Workers parse and convert those, and the calling thread passes their results on in order.
 */
public final class XmlFileConverter implements FileConverter {
  private final Routes routes;
  private final ReadSettings settings;
  private final OrderedPool<ChunkConverter> pool;
  private final RecordBudget budget;

  /** Takes a way to make a converter for a table, which is called once for each worker. */
  public XmlFileConverter(
      Mapping mapping, IntFunction<RecordConverter> newConverter, ReadSettings settings) {
    Routes routes = new Routes(mapping);
    this.routes = routes;
    this.settings = settings;
    this.budget = new RecordBudget(settings.memory());
    this.pool =
        new OrderedPool<>(
            settings.threads(),
            settings.memory(),
            () -> new ChunkConverter(routes, newConverter, settings.clock()));
  }

  @Override
  public void convert(InputFile file, Consumer<ChunkRows> out) {
    Notes notes = new Notes();
    FileKeys keys = new FileKeys(file, routes);
    inOrder(
        tasks ->
            Unpacker.forEachDocument(
                file,
                notes,
                (name, in) -> {
                  DocumentResults parts = new DocumentResults(name, out, notes);
                  Utf8Input text = decode(name, in, settings.encoding(), settings.leniency());
                  try (Splitter splitter = newSplitter(name, text, Position.START)) {
                    // A range knows only its offset in the stored bytes.
                    submit(splitter, tasks, keys.of(name, text.markLength()), parts);
                    keys.ended(name, text.markLength() + splitter.offset());
                  }
                  tasks.add(parts::end);
                }));
    if (!notes.counts().isEmpty()) {
      out.accept(NoRows.ofNotes(routes.mapping().tables().size(), notes));
    }
  }

  @Override
  public void convert(InputFile file, FileRange piece, Consumer<ChunkRows> out) {
    if (piece.whole()) {
      convert(file, out);
      return;
    }
    DocumentResults parts = new DocumentResults(file.name(), out, new Notes());
    inOrder(
        tasks -> {
          try (InputStream in = file.open(piece.start());
              Splitter splitter =
                  newSplitter(file.name(), FileRanges.text(in, piece), piece.position())) {
            splitter.resume(piece.before().getBytes(UTF_8));
            submit(
                splitter, tasks, new FileKeys(file, routes).of(file.name(), piece.start()), parts);
          } catch (IOException e) {
            throw FileFailedException.unreadable(file.name(), e);
          }
        });
    if (piece.position().equals(Position.START) && !parts.hasRecords() && !hasRecords(file)) {
      out.accept(NoRows.ofFile(routes.mapping().tables().size(), file.name()));
    }
  }

  /**
   * Reads a file up to its first record, and fails as a whole file does if it has none. A range
   * cannot tell that by itself; the first asks, if all that it took for rows were namesakes.
   */
  private boolean hasRecords(InputFile file) {
    try {
      convert(
          file,
          rows -> {
            if (rows.hasRecords()) {
              throw new RecordFound();
            }
          });
      return false;
    } catch (RecordFound expected) {
      return true;
    }
  }

  /**
   * Splits a file into pieces of about so many bytes, in one pass that costs a small part of a
   * parse. Their rows, in order, are those of the file. A file that is packed, not in UTF-8, or
   * damaged outside its records is one whole piece.
   */
  @Override
  public List<FileRange> split(InputFile file, long pieceBytes) {
    if (file.size() > pieceBytes && !Unpacker.isPacked(file)) {
      try (InputStream in = file.open()) {
        Utf8Input text = decode(file.name(), in, settings.encoding(), settings.leniency());
        if (text.charset().equals(UTF_8)) {
          try (Splitter splitter = newSplitter(file.name(), text, Position.START)) {
            return FileRanges.cut(splitter, text.markLength(), file.size(), pieceBytes);
          }
        }
      } catch (IOException e) {
        throw FileFailedException.unreadable(file.name(), e);
      }
    }
    return List.of(FileRange.whole(file.size()));
  }

  @Override
  public void close() {
    pool.close();
  }

  /** Lets a reader submit tasks, and deals with their results before any failure of its own. */
  private void inOrder(Consumer<OrderedPool<ChunkConverter>.Sequence<Runnable>> reader) {
    try (OrderedPool<ChunkConverter>.Sequence<Runnable> tasks = pool.sequence(Runnable::run)) {
      try {
        reader.accept(tasks);
      } catch (FileFailedException e) {
        tasks.finish();
        throw e;
      }
      tasks.finish();
    }
  }

  private void submit(
      Splitter splitter,
      OrderedPool<ChunkConverter>.Sequence<Runnable> tasks,
      RowKeys keys,
      DocumentResults parts)
      throws IOException {
    DocumentRows rows =
        new DocumentRows(routes, keys, budget, Lineage.NONE, pool::run, parts::accept);
    for (Chunk next = splitter.next(); next != null; next = splitter.next()) {
      Chunk chunk = next;
      if (splitter.holdsLargeRecord()) {
        // Other files may be waiting for their turn, so nothing that can block comes first.
        Runnable result = pool.run(worker -> rows.convert(worker, chunk));
        splitter.release();
        tasks.finish();
        result.run();
      } else {
        tasks.submit(chunk.text().length, worker -> rows.convert(worker, chunk));
      }
    }
    if (!splitter.repairs().counts().isEmpty()) {
      ChunkRows repairs = NoRows.ofNotes(routes.mapping().tables().size(), splitter.repairs());
      tasks.add(() -> parts.accept(repairs));
    }
  }

  private Splitter newSplitter(String name, InputStream text, Position position) {
    return new Splitter(
        name, text, position, routes.loose(), settings.chunkBytes(), budget, settings.leniency());
  }

  static Utf8Input decode(
      String name, InputStream in, @Nullable Charset encoding, Leniency leniency)
      throws IOException {
    try {
      return Utf8Input.open(in, encoding, leniency);
    } catch (UndecodableException e) {
      throw new FileFailedException(
          LoadRule.WRONG_ENCODING.problem(name, String.valueOf(e.getMessage())), e);
    }
  }

  private static final class RecordFound extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
