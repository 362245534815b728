package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.Locator;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Inspection;
import dev.xsdtable.runtime.internal.xml.LimitExceededException;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * Fills some tables from a chunk, and gets past the records that are not well-formed.
 *
 * <p>Aalto reads the chunk. If it meets a fault, Woodstox takes over, because it says exactly where
 * each fault is; after a damaged record it starts again behind that record. Repairs begin only once
 * a parser has met a fault, so a sound chunk pays nothing for them.
 */
final class ChunkParser {
  private final Routes routes;
  private final Chunk chunk;
  private final byte[] text;
  private final @Nullable RowCollector[] tables;
  private final Notes notes;
  private final @Nullable StrayElements observer;
  private final int limit;
  private final int nestedTable;
  private final Locator locator;
  private final Positions positions;

  private ChunkParser(
      Routes routes,
      Chunk chunk,
      @Nullable RowCollector[] tables,
      Notes notes,
      @Nullable StrayElements observer,
      int nestedTable,
      int limit) {
    this.routes = routes;
    this.chunk = chunk;
    this.text = chunk.text();
    this.tables = tables;
    this.notes = notes;
    this.observer = observer;
    this.nestedTable = nestedTable;
    this.limit = limit;
    this.locator = new Locator(chunk, routes.loose());
    this.positions = new Positions(chunk);
  }

  /** Returns the first pass, which answers for all the text outside the records. */
  static ChunkParser first(
      Routes routes,
      Chunk chunk,
      @Nullable RowCollector[] tables,
      Notes notes,
      StrayElements observer) {
    return new ChunkParser(routes, chunk, tables, notes, observer, -1, Integer.MAX_VALUE);
  }

  /**
   * Returns a pass for one table, whose rows may lie in those of another. It minds faults only in
   * its rows and their context, and stops at {@code limit}.
   */
  static ChunkParser nested(
      Routes routes, Chunk chunk, int table, RowCollector rows, Notes notes, int limit) {
    @Nullable RowCollector[] tables = new RowCollector[routes.mapping().tables().size()];
    tables[table] = rows;
    return new ChunkParser(routes, chunk, tables, notes, null, table, limit);
  }

  /** Runs the pass, and notes what it repairs. */
  void run(ChunkRepairs repairs) throws ChunkFault {
    int fresh = chunk.prolog().thorough() ? chunk.bodyStart() : runFast();
    if (fresh < 0) {
      return;
    }
    chunk.guesses().confirmAll(); // A wrong one must not be taken for damage.
    try {
      boolean repair = chunk.prolog().leniency().repair();
      ChunkReader reader = ChunkReader.thorough(chunk, repair && !chunk.prolog().thorough());
      int openingEnd = chunk.bodyStart();
      while (true) {
        RecordMatcher walk =
            new RecordMatcher(routes, tables, observer, notes, reader, openingEnd, fresh);
        int start = openingEnd;
        int reached = chunk.bodyEnd();
        try {
          walk.run(limit);
          return;
        } catch (LimitExceededException e) {
          throw new ChunkFault(
              LoadRule.PAST_LIMIT,
              Math.max(walk.record(), walk.confirmed()),
              XmlParsers.describe(e));
        } catch (XMLStreamException e) {
          if (repair && !reader.isRepairing()) {
            fresh = walk.fresh();
            reader = ChunkReader.thorough(chunk, true);
            reached = start; // What the new parser has read ahead does not count yet.
            continue;
          }
          reached = reader.placeOf(e);
          openingEnd =
              recover(
                  walk, openingEnd, reached, ParserFaults.explain(e, chunk, openingEnd, reached));
        } finally {
          reader.noteRepairs(start, reached, repairs);
        }
        if (openingEnd < 0 || openingEnd >= limit) {
          return;
        }
        fresh = Math.max(fresh, openingEnd);
        reader = reader.restart(locator.restart(), openingEnd);
      }
    } catch (XMLStreamException e) {
      throw new ChunkFault(
          LoadRule.MALFORMED_FILE, 0, "the DOCTYPE cannot be used: " + XmlParsers.describe(e));
    }
  }

  /** Returns -1 if Aalto read it all, and else the first place that has not been dealt with. */
  private int runFast() throws ChunkFault {
    int body = chunk.bodyStart();
    RecordMatcher walk = null;
    try {
      walk = new RecordMatcher(routes, tables, observer, notes, openFast(), body, body);
      walk.run(limit);
      return -1;
    } catch (XMLStreamException | RuntimeException e) {
      if (e instanceof RuntimeException unchecked && !XmlParsers.isFastParserFault(unchecked)) {
        throw unchecked;
      }
      return walk == null ? body : walk.fresh();
    }
  }

  private ChunkReader openFast() throws XMLStreamException {
    for (RowCollector table : tables) {
      if (table != null && table.triesFastWay()) {
        return ChunkReader.skipping(chunk, routes.rowNames());
      }
    }
    return ChunkReader.fast(chunk);
  }

  /** Deals with a fault, and moves the locator to where to go on; returns that place, or -1. */
  private int recover(RecordMatcher walk, int openingEnd, int fault, String problem)
      throws ChunkFault {
    int start = walk.record() >= 0 ? walk.record() : walk.confirmed();
    if (start >= limit) {
      return -1;
    }
    // The parser reports a fault in text only when it is asked for the tag after that text.
    boolean mayBeInRecord = fault >= start;
    boolean taken = start >= openingEnd && start < walk.fresh();
    if (taken && mayBeInRecord && isRecord(start) && holdsZeroByte(start)) {
      // Aalto passes over zero bytes in an end tag, so that row may be only a part of the record.
      throw malformed(fault, problem);
    }
    if (observer != null) {
      if (start < openingEnd || !mayBeInRecord || !isRecord(start)) {
        throw malformed(fault, problem);
      }
      // Aalto takes a little that Woodstox refuses, and a record that has its row gets no dead
      // letter.
      int end =
          start < walk.fresh()
              ? Markup.elementEnd(text, start, text.length)
              : reject(start, fault, problem);
      locator.moveTo(end);
      return end;
    }
    if (start >= walk.fresh() && mayBeInRecord && isRecord(start)) {
      return locator.moveToRow(nestedTable, reject(start, fault, problem));
    }
    // The fault is in another table's record. It harms our rows only if it comes up again in the
    // opening of one: in an ancestor's start tag, or in context.
    int row = locator.moveToRow(nestedTable, walk.fresh());
    if (row < 0 || row >= limit || start >= openingEnd) {
      return row;
    }
    int end = reject(row, row, problem + ", in the ancestors or context of this row");
    return locator.moveToRow(nestedTable, end);
  }

  private boolean holdsZeroByte(int record) {
    return Bytes.indexOf(text, record, Markup.elementEnd(text, record, text.length), '\0') >= 0;
  }

  private boolean isRecord(int start) {
    locator.moveTo(start);
    return locator.isStartTag()
        && (observer == null ? locator.route().isRowOf(nestedTable) : locator.route().isRow());
  }

  /** Rejects the record at which the locator stands, and returns its end. */
  private int reject(int start, int fault, String problem) throws ChunkFault {
    int end = Markup.elementEnd(text, start, text.length);
    if (end < 0 || end > chunk.bodyEnd()) {
      throw malformed(fault, problem);
    }
    // A tag that is missing or spare may have moved the end of this record, or of one inside it.
    Inspection inspection = new Inspection(text, start, end);
    Inspection.Fault doubt = inspection.unclosed();
    if (doubt == null && (inspection.hasNamesake() || routes.hasNestedTables())) {
      doubt = inspection.unbalanced();
    }
    doubt = doubt == null ? inspection.overrun() : doubt;
    if (doubt != null) {
      throw malformed(doubt.at(), doubt.message() + ", so the record's end is in doubt");
    }
    for (int table : locator.route().tables()) {
      RowCollector rows = tables[table];
      if (rows != null) {
        int at = Math.max(start, Math.min(fault, end));
        long column = positions.of(at).column();
        rows.rejectMalformed(
            start,
            fault,
            "not well-formed" + (column == 0 ? "" : " at column " + column) + ": " + problem);
        break;
      }
    }
    return end;
  }

  private static ChunkFault malformed(int at, String problem) {
    return new ChunkFault(LoadRule.MALFORMED_FILE, at, "not well-formed: " + problem);
  }
}
