package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.read.route.ContextColumn;
import dev.xsdtable.runtime.internal.read.route.ContextStep;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.record.fast.FastWay;
import dev.xsdtable.runtime.internal.record.fast.InnerRows;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Inspection;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.scan.Fault;
import dev.xsdtable.schema.internal.model.Lineage;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Converts or rejects the records and the context to which one {@link Walk} comes. */
final class Records implements InnerRows {
  final ContextValues context;
  final ChunkReader reader;

  private final Routes routes;
  private final Chunk chunk;
  private final @Nullable RowCollector[] tables;
  private final Notes notes;
  private final ChunkRepairs repairs;
  private final Positions positions;

  /** The marks of the tables whose rows the fast way has met inside the records at hand. */
  private long innerMarks;

  private @Nullable Piece piece;

  /** Takes the tables to fill, with null for the others. */
  Records(
      Routes routes,
      Chunk chunk,
      @Nullable RowCollector[] tables,
      Notes notes,
      ChunkRepairs repairs) {
    this.routes = routes;
    this.chunk = chunk;
    this.tables = tables;
    this.notes = notes;
    this.repairs = repairs;
    this.positions = new Positions(chunk);
    this.reader = new ChunkReader(chunk, repairs);
    this.context = new ContextValues(routes, tables);
    for (RowCollector rows : tables) {
      if (rows != null) {
        rows.takeContextFrom(context);
      }
    }
  }

  boolean fills(int table) {
    return tables[table] != null;
  }

  /** Returns the chunk's share of the innermost streamed record, if it is in one. */
  @Nullable Piece piece() {
    return piece;
  }

  /** Returns the table that takes the record at a place, unless it is only part of the opening. */
  private @Nullable RowCollector taker(int table, int start) {
    return table == Lineage.NONE || start < chunk.bodyStart() ? null : tables[table];
  }

  /**
   * Offers the record at whose start tag the reader stands to the fast way, with the namesakes that
   * follow it and start before {@code limit}. Returns the end of the last that it took, or -1.
   */
  int offer(int table, int start, int limit, Ancestor parent) {
    RowCollector rows = taker(table, start);
    if (rows == null) {
      return FastWay.DECLINED;
    } else if (rows.hasTaken(start)) {
      // The fast way took it, and then declined a record round it.
      return Markup.elementEnd(reader.text, start, reader.text.length);
    } else if (routes.holdsContext(table)) {
      return FastWay.DECLINED;
    }
    innerMarks = 0;
    int end = rows.offer(reader, start, limit, parent, routes.holdsRows(table) ? this : null);
    parent.rows |= end < 0 ? 0 : innerMarks;
    return end;
  }

  @Override
  public int read(InnerRows.RowTag row, int start, int parentStart) {
    RowCollector rows = tables[row.table()];
    innerMarks |= routes.mark(row.table());
    return rows == null || rows.hasTaken(start)
        ? FastWay.DECLINED
        : rows.offerInner(row, start, chunk.offsetOf(parentStart), this);
  }

  /** Takes back the rows that the fast way has made from a place on. */
  void dropFrom(int place) {
    for (RowCollector rows : tables) {
      if (rows != null) {
        rows.dropFrom(place);
      }
    }
  }

  /**
   * Deals with a record that holds no other's row, and returns its end.
   *
   * @param table its table, or {@link Lineage#NONE} to check only that it is well-formed
   * @param inTag what is wrong with its start tag, at which the reader otherwise stands
   */
  int convert(int table, Ancestor record, @Nullable Fault inTag)
      throws XMLStreamException, ChunkFault {
    int start = record.start;
    RowCollector rows = taker(table, start);
    if (table != Lineage.NONE && (rows == null || rows.hasTaken(start))) {
      return end(start);
    }
    String damage = rows == null ? null : damageRound(table, record);
    if (damage != null) {
      return reject(rows, record, start, damage);
    } else if (inTag != null) {
      return reject(rows, record, inTag.place(), String.valueOf(inTag.getMessage()));
    }
    try {
      if (rows == null) {
        reader.scanner.skipTo(record.depth + 1);
        return reader.scanner.end();
      }
      return rows.convert(reader, start, record.parent(), !record.route.context().isEmpty());
    } catch (Fault fault) {
      return reject(rows, record, fault.place(), String.valueOf(fault.getMessage()));
    }
  }

  /** Deals with a record that the walk has gone through. */
  void convert(OpenRow row, int endTag) throws XMLStreamException, ChunkFault {
    Ancestor record = row.element;
    // The record round a dead letter's own has been dealt with by an earlier load.
    if (row.isStreamed && piece == null && fills(row.table) && row.offset != RowKeys.OUTSIDE) {
      piece = row.toPiece(endTag);
      piece.forEach(repairs::forget); // They count when the record is joined.
    }
    RowCollector rows = row.isStreamed ? null : taker(row.table, record.start);
    if (rows == null) {
      return;
    }
    ChunkReader own = new ChunkReader(chunk, repairs, row.own.copy(chunk.text()), record.parent());
    String damage = damageRound(row.table, record);
    int place = record.start;
    if (damage == null) {
      try {
        own.in.next();
        if (rows.convert(own, 0, record.parent(), true) < own.text.length) {
          // The search for its end has counted a tag that stands in a damaged row inside it.
          throw ChunkFault.malformed(
              record.start,
              "this record's end is in doubt, since a tag of its name stands in damaged text inside it");
        }
        return;
      } catch (Fault fault) {
        damage = String.valueOf(fault.getMessage());
        place = own.placeOf(fault);
      }
    }
    checkEnd(own, 0, own.text.length);
    rows.rejectMalformed(record, place, explain(record.start, record.end, place, damage));
  }

  private @Nullable String damageRound(int table, Ancestor record) {
    String damage = record.parent().damage == null ? context.damage(table) : record.parent().damage;
    return damage == null ? null : damage + ", in the ancestors or context of this row";
  }

  /** Rejects a record of the chunk that is not well-formed, and returns its end. */
  private int reject(@Nullable RowCollector rows, Ancestor record, int fault, String problem)
      throws ChunkFault {
    chunk.guesses().confirmAll(); // A wrong one must not be taken for damage.
    int end = Markup.elementEnd(reader.text, record.start, reader.text.length);
    if (end < 0 || end > chunk.bodyEnd()) {
      throw ChunkFault.malformed(fault, problem);
    }
    checkEnd(reader, record.start, end);
    if (rows != null) {
      rows.rejectMalformed(record, fault, explain(record.start, end, fault, problem));
    }
    Ancestor parent = record.parent();
    if (!routes.cutsOutInnerRows()
        && parent.isScanned
        && !parent.isTop()
        && record.loose.outlivesItsEnd()) {
      throw ChunkFault.malformed(fault, problem); // It is context for all that follows.
    }
    return end;
  }

  private int end(int start) throws ChunkFault {
    int end = Markup.elementEnd(reader.text, start, reader.text.length);
    if (end < 0) {
      throw ChunkFault.malformed(start, "this element is not closed");
    }
    return end;
  }

  /** A tag that is missing or spare may have moved the end of a record, or of one inside it. */
  private void checkEnd(ChunkReader source, int start, int end) throws ChunkFault {
    Inspection inspection = new Inspection(source.text, start, end);
    Inspection.Flaw doubt = inspection.unclosed();
    if (doubt == null && (inspection.hasNamesake() || routes.hasNestedTables())) {
      doubt = inspection.unbalanced();
    }
    doubt = doubt == null ? inspection.overrun() : doubt;
    if (doubt != null) {
      throw ChunkFault.malformed(
          source.placeOf(doubt.at()), doubt.message() + ", so the record's end is in doubt");
    }
  }

  private String explain(int start, int end, int fault, String problem) {
    long column = positions.of(Math.max(start, Math.min(fault, end))).column();
    return "not well-formed" + (column == 0 ? "" : " at column " + column) + ": " + problem;
  }

  /**
   * Takes the context that an element gives. Returns true if that has used the element up, and left
   * the reader at its end tag; otherwise the reader stands at its start tag again.
   */
  boolean takeContext(Ancestor element, boolean isRecord) throws XMLStreamException, ChunkFault {
    context.open(element);
    boolean isFresh = element.start >= chunk.bodyStart();
    for (ContextStep step : element.route.context()) {
      ContextColumn column = step.column();
      if (!step.isLast() || !context.isAt(step, element)) {
        continue;
      } else if (element.damage != null) {
        context.damage(column, element.damage);
        continue;
      }
      boolean late = isFresh && (element.late & routes.mark(column.table())) != 0;
      boolean isSound = convert(column, element, isFresh && !late ? notes : new Notes(), late);
      if (column.isAttribute()) {
        continue;
      } else if (isSound && element.route.isConsumable() && !isRecord) {
        return true;
      }
      element.declared = Surroundings.FREE; // Others need this element's events too.
      reader.readAt(element.start, element.parent());
    }
    return false;
  }

  /** Converts one column of context, and returns whether its element is well-formed. */
  private boolean convert(ContextColumn column, Ancestor element, Notes losses, boolean late)
      throws XMLStreamException, ChunkFault {
    boolean found;
    try {
      found = context.convert(column, reader.in, element, losses) || !column.isAttribute();
      if (!column.isAttribute()) {
        reader.scanner.skipTo(element.depth + 1);
      }
    } catch (Fault fault) {
      if (element.isScanned) {
        throw fault;
      }
      context.damage(column, String.valueOf(fault.getMessage()));
      return false;
    }
    if (found && late) {
      throw new ChunkFault(
          LoadRule.LATE_CONTEXT,
          element.start,
          "the context "
              + column.path()
              + " comes after rows that it belongs to, but must come before them; in its place, give --link and a --row for the element that holds it, or for one round both");
    }
    return true;
  }
}
