package dev.xsdtable.runtime.internal.read.lines;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.read.DeadLetterReader;
import dev.xsdtable.runtime.internal.read.FileConverter;
import dev.xsdtable.runtime.internal.read.FileRange;
import dev.xsdtable.runtime.internal.read.FileRanges;
import dev.xsdtable.runtime.internal.read.LineReader;
import dev.xsdtable.runtime.internal.read.NoRows;
import dev.xsdtable.runtime.internal.read.OrderedPool;
import dev.xsdtable.runtime.internal.read.ReadSettings;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Notation;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Loads files with one record a line into one table: JSON, or any text that a function turns into
 * JSON. JSON may also be one array of the records.
 */
public final class LineFileConverter implements FileConverter {
  private static final List<Source> PROVENANCE =
      List.of(Source.FILE, Source.LINE, Source.LOADED_AT);

  /**
   * What a record costs to keep beyond its text, so that a part of very short lines stays small.
   */
  private static final int RECORD_OVERHEAD = 128;

  private final TableMapping table;
  private final ReadSettings settings;
  private final RecordFunction function;
  private final boolean provenance;
  private final @Nullable DeadLetterReader letters;
  private final boolean json;

  private final OrderedPool<JsonRows> pool;

  /**
   * Makes a converter, which closes the function with itself.
   *
   * @param deadLetters whether the lines are dead letters, which hold the records
   */
  public LineFileConverter(
      TableMapping table,
      ReadOptions options,
      ReadSettings settings,
      RecordFunction function,
      boolean deadLetters) {
    this.table = table;
    this.settings = settings;
    this.function = function;

    this.letters = deadLetters ? new DeadLetterReader(List.of(table.name()), settings) : null;
    this.json = function.equals(RecordFunction.IDENTITY);

    // In the order in which a record's own row holds them.
    List<Field> filled =
        table.shape().columns().stream()
            .filter(column -> PROVENANCE.contains(column.source()))
            .sorted(Comparator.comparing(Column::source))
            .map(Column::toField)
            .toList();
    this.provenance = !filled.isEmpty();
    Set<String> names = filled.stream().map(Field::name).collect(Collectors.toSet());
    CarriedColumns carried = new CarriedColumns(new TableSchema(filled), names, table.schema());
    Map<String, Notation> notations = new HashMap<>();
    for (PlacedColumn placed : PlacedColumn.allOf(table)) {
      if (placed.column().content() instanceof Content.Value value) {
        notations.put(placed.path(), value.type().notation());
      }
    }
    this.pool =
        new OrderedPool<>(
            settings.threads(),
            settings.memory(),
            () -> new JsonRows(table, carried, options, notations, function));
  }

  @Override
  public void convert(InputFile file, Consumer<ChunkRows> out) {
    Notes passedOver = new Notes();
    try (OrderedPool<JsonRows>.Sequence<ChunkRows> parts = pool.sequence(out)) {
      Unpacker.forEachDocument(
          file,
          settings.choice(),
          passedOver,
          (name, in) -> read(name, in, FileRange.whole(file.size()), parts));
      if (!passedOver.counts().isEmpty()) {
        parts.add(NoRows.ofNotes(1, passedOver));
      }
      parts.finish();
    }
  }

  @Override
  public void convert(InputFile file, FileRange piece, Consumer<ChunkRows> out) {
    if (piece.whole()) {
      convert(file, out);
      return;
    }
    try (OrderedPool<JsonRows>.Sequence<ChunkRows> parts = pool.sequence(out);
        InputStream in = file.open(piece.start())) {
      read(file.name(), FileRanges.text(in, piece), piece, parts);
      parts.finish();
    } catch (IOException e) {
      throw FileFailedException.unreadable(file.name(), e);
    }
  }

  @Override
  public List<FileRange> split(InputFile file, long pieceBytes) {
    try {
      return LineRanges.cut(
          file, pieceBytes, letters == null ? settings.encoding() : null, json || letters != null);
    } catch (IOException e) {
      throw FileFailedException.unreadable(file.name(), e);
    }
  }

  private void read(
      String name, InputStream in, FileRange range, OrderedPool<JsonRows>.Sequence<ChunkRows> tasks)
      throws IOException {
    PendingChunk chunk = new PendingChunk(tasks);
    if (letters != null) {
      letters.read(
          name,
          in,
          range.position().line(),
          letter -> chunk.add(record(letter.file(), letter.line(), letter.xml().getBytes(UTF_8))),
          tasks::add);
    } else {
      int maxBytes = XmlLimits.recordBytes(settings.memory());
      Utf8Input text = Utf8Input.open(in, range.whole() ? settings.encoding() : UTF_8);
      LineReader lines =
          new LineReader(
              name,
              text,
              range.position().line(),
              json ? LineReader.Ends.CR_TOO : LineReader.Ends.LF,
              maxBytes);
      if (json && range.whole() && lines.skipSpace() == '[') {
        readArray(name, new JsonArrayReader(lines, maxBytes), chunk);
      } else {
        readLines(name, lines, chunk);
      }
    }
    chunk.submit();
  }

  private void readLines(String name, LineReader lines, PendingChunk chunk) throws IOException {
    byte[] line = lines.next();
    if (line == null) {
      throw new FileFailedException(LoadRule.MALFORMED_FILE.problem(name, "the file is empty"));
    }
    for (; line != null; line = lines.next()) {
      chunk.add(record(name, lines.number(), line));
    }
  }

  private void readArray(String name, JsonArrayReader array, PendingChunk chunk)
      throws IOException {
    byte[] element = array.next();
    if (element == null) {
      chunk.tasks.add(NoRows.ofFile(1, name));
    }
    for (; element != null; element = array.next()) {
      chunk.add(record(name, array.number(), element));
    }
  }

  private TextRecord record(String file, long line, byte[] text) {
    return new TextRecord(
        text,
        provenance ? provenanceRow(file, line) : new byte[0],
        error ->
            new DeadLetter(table.name(), file, line, "", error, new String(text, UTF_8), "", ""));
  }

  private byte[] provenanceRow(String file, long line) {
    RowWriter row = new RowWriter();
    row.writeString(1, file);
    row.writeVarint(2, line);
    row.writeVarint(3, ChronoUnit.MICROS.between(Instant.EPOCH, settings.clock().instant()));
    return row.toByteArray();
  }

  @Override
  public void close() {
    pool.close();
    function.close();
  }

  /** Gathers records until they are worth a task. */
  private final class PendingChunk {
    private final OrderedPool<JsonRows>.Sequence<ChunkRows> tasks;
    private final List<TextRecord> records = new ArrayList<>();
    private int bytes;

    PendingChunk(OrderedPool<JsonRows>.Sequence<ChunkRows> tasks) {
      this.tasks = tasks;
    }

    void add(TextRecord record) {
      records.add(record);
      bytes += record.text().length + 1;
      if (bytes + records.size() * RECORD_OVERHEAD >= settings.chunkBytes()) {
        submit();
      }
    }

    void submit() {
      if (records.isEmpty()) {
        return;
      }
      List<TextRecord> taken = List.copyOf(records);
      int textBytes = bytes;
      records.clear();
      bytes = 0;
      Notes notes = new Notes();
      tasks.submit(
          textBytes, rows -> new ChunkRows(List.of(rows.convert(taken, notes)), notes, textBytes));
    }
  }
}
