package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.read.chunk.ChunkConverter;
import dev.xsdtable.runtime.internal.read.chunk.ChunkResult;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.RecordBudget;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * Loads files of mended dead letters. Each letter goes only to its own table, since the others had
 * their rows the first time, and keeps its original file and line. One that still does not load is
 * rejected again.
 */
public final class DeadLetterConverter implements FileConverter {
  private final Routes routes;
  private final List<String> tables;
  private final ReadSettings settings;
  private final OrderedPool<ChunkConverter> pool;

  /** Takes what {@link XmlFileConverter} does. */
  public DeadLetterConverter(
      Mapping mapping, IntFunction<RecordConverter> newConverter, ReadSettings settings) {
    Routes routes = new Routes(mapping);
    this.routes = routes;
    this.tables = mapping.tables().stream().map(TableMapping::name).toList();
    this.settings = settings;
    this.pool =
        new OrderedPool<>(
            settings.threads(),
            settings.memory(),
            () -> new ChunkConverter(routes, newConverter, settings.clock()));
  }

  @Override
  public void convert(InputFile file, Consumer<ChunkRows> out) {
    Notes notes = new Notes();
    Unpacker.forEachDocument(file, notes, (name, in) -> convert(name, in, out, notes));
    if (!notes.counts().isEmpty()) {
      out.accept(NoRows.ofNotes(tables.size(), notes));
    }
  }

  @Override
  public void close() {
    pool.close();
  }

  private void convert(String name, InputStream in, Consumer<ChunkRows> out, Notes notes)
      throws IOException {
    long number = 1;
    boolean empty = true;
    try {
      BufferedReader lines =
          new BufferedReader(new InputStreamReader(Utf8Input.open(in, settings.encoding()), UTF_8));
      for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
        if (!line.isBlank()) {
          empty = false;
          DeadLetter letter = DeadLetterFormat.read(line, name, number);
          int table = table(letter, name, number);
          pool.run(worker -> reload(worker, letter, table)).forEach(out);
        }
      }
    } catch (UndecodableException e) {
      throw new FileFailedException(
          LoadRule.WRONG_ENCODING.problem(name, number, 0, "", String.valueOf(e.getMessage())), e);
    }
    if (empty) {
      notes.add(Notes.Kind.NO_ROWS, name, 1);
    }
  }

  private int table(DeadLetter letter, String file, long line) {
    int table = tables.indexOf(letter.table());
    if (table < 0) {
      throw new FileFailedException(
          LoadRule.NOT_A_DEAD_LETTER.problem(
              file,
              line,
              0,
              "",
              "this dead letter is for the table "
                  + letter.table()
                  + ", but the load has only "
                  + String.join(", ", tables)));
    }
    return table;
  }

  private List<ChunkRows> reload(ChunkConverter worker, DeadLetter letter, int table) {
    InputStream text = new ByteArrayInputStream((letter.xml() + letter.after()).getBytes(UTF_8));
    Position start = new Position(letter.startLine(), 1);
    List<ChunkRows> parts = new ArrayList<>();
    try (Splitter splitter =
        new Splitter(
            letter.file(),
            text,
            start,
            routes.loose(),
            settings.chunkBytes(),
            new RecordBudget(settings.memory()))) {
      splitter.resume(letter.before().getBytes(UTF_8));
      for (Chunk chunk = splitter.next(); chunk != null; chunk = splitter.next()) {
        ChunkResult result = worker.convert(chunk, table);
        if (result.failure() != null) {
          return again(letter, table, result.failure().message());
        }
        parts.add(result.part());
      }
    } catch (FileFailedException e) {
      return again(letter, table, e.problem().message());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    boolean found = parts.stream().anyMatch(part -> part.tables().get(table).records() > 0);
    String row = routes.mapping().tables().get(table).path().toString();
    return found ? parts : again(letter, table, "the letter holds no row " + row);
  }

  private List<ChunkRows> again(DeadLetter letter, int table, String error) {
    DeadLetter same =
        new DeadLetter(
            letter.table(),
            letter.file(),
            letter.startLine(),
            "",
            error,
            letter.xml(),
            letter.before(),
            letter.after());
    return List.of(NoRows.ofReject(tables.size(), table, same));
  }
}
