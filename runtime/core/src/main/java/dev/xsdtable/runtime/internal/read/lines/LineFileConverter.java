package dev.xsdtable.runtime.internal.read.lines;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.read.DeadLetterFormat;
import dev.xsdtable.runtime.internal.read.FileConverter;
import dev.xsdtable.runtime.internal.read.FileRange;
import dev.xsdtable.runtime.internal.read.FileRanges;
import dev.xsdtable.runtime.internal.read.OrderedPool;
import dev.xsdtable.runtime.internal.read.ReadSettings;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Loads files with one record a line into one table: JSON, or any text that a function turns into
 * JSON.
 */
public final class LineFileConverter implements FileConverter {
  private static final TableSchema PROVENANCE =
      TableSchema.of(
          Field.of("_file", ColumnType.STRING, Mode.NULLABLE),
          Field.of("_line", ColumnType.INT64, Mode.NULLABLE),
          Field.of("_loaded_at", ColumnType.TIMESTAMP, Mode.NULLABLE));

  /**
   * What a record costs to keep beyond its text, so that a part of very short lines stays small.
   */
  private static final int RECORD_OVERHEAD = 128;

  private final TableSpec table;
  private final ReadSettings settings;
  private final RecordFunction function;
  private final boolean provenance;
  private final boolean deadLetters;

  private final OrderedPool<JsonRows> pool;

  /**
   * Makes a converter, which closes the function with itself.
   *
   * @param provenance whether the loader fills the table's {@code _file}, {@code _line} and {@code
   *     _loaded_at}
   * @param deadLetters whether the lines are dead letters, which hold the records
   */
  public LineFileConverter(
      TableSpec table,
      ReadOptions options,
      ReadSettings settings,
      RecordFunction function,
      boolean provenance,
      boolean deadLetters) {
    this.table = table;
    this.settings = settings;
    this.function = function;
    this.provenance = provenance;
    this.deadLetters = deadLetters;

    Set<String> names =
        provenance
            ? PROVENANCE.fields().stream().map(Field::name).collect(Collectors.toSet())
            : Set.of();
    CarriedColumns carried = new CarriedColumns(PROVENANCE, names, table.schema());
    this.pool =
        new OrderedPool<>(
            settings.threads(),
            settings.memory(),
            () -> new JsonRows(table.name(), carried, options, function));
  }

  @Override
  public void convert(InputFile file, Consumer<ChunkRows> out) {
    Notes passedOver = new Notes();
    try (OrderedPool<JsonRows>.Sequence<ChunkRows> parts = pool.sequence(out)) {
      Unpacker.forEachDocument(
          file, passedOver, (name, in) -> read(name, new LineReader(name, in, settings), parts));
      if (!passedOver.counts().isEmpty()) {
        submit(List.of(), passedOver, parts);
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
      String name = file.name();
      read(
          name,
          new LineReader(name, FileRanges.text(in, piece), settings, piece.position().line()),
          parts);
      parts.finish();
    } catch (IOException e) {
      throw FileFailedException.unreadable(file.name(), e);
    }
  }

  @Override
  public List<FileRange> split(InputFile file, long pieceBytes) {
    try {
      return LineRanges.cut(file, pieceBytes, settings.encoding());
    } catch (IOException e) {
      throw FileFailedException.unreadable(file.name(), e);
    }
  }

  private void read(String name, LineReader lines, OrderedPool<JsonRows>.Sequence<ChunkRows> parts)
      throws IOException {
    byte[] line = lines.next();
    if (line == null) {
      throw new FileFailedException(LoadRule.MALFORMED_FILE.problem(name, "the file is empty"));
    }
    while (line != null) {
      List<TextRecord> records = new ArrayList<>();
      for (int bytes = 0; line != null && bytes < settings.chunkBytes(); line = lines.next()) {
        records.add(
            deadLetters
                ? fromLetter(name, lines.number(), line)
                : record(name, lines.number(), line));
        bytes += line.length + RECORD_OVERHEAD;
      }
      submit(records, new Notes(), parts);
    }
  }

  private static void submit(
      List<TextRecord> records, Notes notes, OrderedPool<JsonRows>.Sequence<ChunkRows> parts) {
    int bytes = records.stream().mapToInt(record -> record.text().length + 1).sum();
    parts.submit(bytes, rows -> new ChunkRows(List.of(rows.convert(records, notes)), notes, bytes));
  }

  private TextRecord fromLetter(String file, long number, byte[] line) {
    DeadLetter letter = DeadLetterFormat.read(new String(line, UTF_8), file, number);
    if (!letter.table().equals(table.name())) {
      throw new FileFailedException(
          LoadRule.NOT_A_DEAD_LETTER.problem(
              file,
              number,
              0,
              "",
              "this dead letter is for the table "
                  + letter.table()
                  + ", and the load is for "
                  + table.name()));
    }
    return record(letter.file(), letter.line(), letter.xml().getBytes(UTF_8));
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
}
