package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.schema.internal.model.Mapping;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads texts the fast way and the parser's way, and fails unless both give the same bytes,
 * letters, notes and failure. What the fast way learns from one text it keeps for the next, as in a
 * load.
 */
final class BothWays implements AutoCloseable {
  private final Mapping mapping;
  private final XmlFileConverter fast;
  private final XmlFileConverter parser;
  private final Notes ways = new Notes();

  BothWays(Mapping mapping, int chunkBytes) {
    this.mapping = mapping;
    ReadSettings settings = new ReadSettings(1, null, Reading.CLOCK, chunkBytes);
    fast = new XmlFileConverter(mapping, table -> new Transcoder(mapping, table, true), settings);
    parser =
        new XmlFileConverter(mapping, table -> new Transcoder(mapping, table, false), settings);
  }

  BothWays(Mapping mapping) {
    this(mapping, 1 << 16);
  }

  Outcome read(String xml) {
    return read(xml.getBytes(UTF_8));
  }

  Outcome read(byte[] xml) {
    List<String> expectedBytes = new ArrayList<>();
    List<String> foundBytes = new ArrayList<>();
    Outcome expected = read(parser, xml, expectedBytes, new Notes());
    Outcome found = read(fast, xml, foundBytes, ways);
    Supplier<String> shown = () -> new String(xml, 0, Math.min(xml.length, 20_000), UTF_8);
    assertEquals(expected, found, shown);
    assertEquals(expectedBytes, foundBytes, shown);
    return found;
  }

  /** Returns how many records so far were read in a way. */
  long records(Way way) {
    return ways.withWays().getOrDefault(new Notes.Key(Notes.Kind.WAY, way.name()), 0L);
  }

  private Outcome read(XmlFileConverter converter, byte[] xml, List<String> rows, Notes notes) {
    return Outcome.of(
        mapping,
        out ->
            converter.convert(
                MemoryFile.of(xml),
                part -> {
                  notes.addAll(part.notes());
                  part.tables().forEach(table -> addRows(table.rows(), rows));
                  out.accept(part);
                }));
  }

  private static void addRows(RowBatch batch, List<String> rows) {
    for (int row = 0; row < batch.size(); row++) {
      String bytes = HexFormat.of().formatHex(batch.bytes(), batch.start(row), batch.end(row));
      rows.add(batch.source(row).line() + ": " + bytes);
    }
  }

  @Override
  public void close() {
    fast.close();
    parser.close();
  }
}
