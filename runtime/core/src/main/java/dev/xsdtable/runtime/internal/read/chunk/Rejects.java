package dev.xsdtable.runtime.internal.read.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.FieldMark;
import dev.xsdtable.runtime.internal.read.split.Locator;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.xml.Markup;
import org.jspecify.annotations.Nullable;

/**
 * Makes the dead letters of one table from one chunk. Thread-safe, since a destination may refuse a
 * row long after it was converted.
 */
public final class Rejects {
  private final Chunk chunk;
  private final Route top;
  private final String table;
  private final Positions positions;
  private final @Nullable RecordOrigin origin;
  private @Nullable Locator locator;
  private String before = "";

  /** Takes the origin of the chunk's records, if it is an excerpt. */
  public Rejects(Chunk chunk, Route top, String table, @Nullable RecordOrigin origin) {
    this.origin = origin;
    this.chunk = chunk;
    this.top = top;
    this.table = table;
    this.positions = new Positions(chunk);
  }

  /** Returns the dead letter for a row, given where the record of each starts. */
  DeadLetter letterOfRow(int[] starts, int row, String error) {
    int first = row;
    while (first > 0 && starts[first - 1] == starts[row]) {
      first--;
    }
    int end = row + 1;
    while (end < starts.length && starts[end] == starts[row]) {
      end++;
    }
    return letter(starts[row], starts[row], "", error).splitInto(end - first);
  }

  /**
   * Returns the dead letter of the record that starts at one place and has its fault at another.
   */
  public synchronized DeadLetter letter(int start, int fault, String path, String error) {
    if (origin != null) {
      return origin.letter(start, fault, path, error);
    }
    if (locator == null) {
      locator = new Locator(chunk, top);
    }
    locator.moveTo(start);
    String opening =
        FieldMark.write(chunk.fields())
            + chunk.prolog().text()
            + new String(locator.before(), UTF_8);
    if (!opening.equals(before)) {
      before = opening; // Neighbours share one copy.
    }
    byte[] text = chunk.text();
    int end = Markup.elementEnd(text, start, text.length);
    long line = positions.of(start).line();
    return new DeadLetter(
        table,
        chunk.file(),
        positions.of(Math.max(start, Math.min(fault, end))).line(),
        path,
        error,
        new String(text, start, end - start, UTF_8),
        before,
        new String(locator.after(), UTF_8),
        line);
  }

  /** Returns the line on which a record starts. */
  synchronized long line(int start) {
    return positions.of(start).line();
  }
}
