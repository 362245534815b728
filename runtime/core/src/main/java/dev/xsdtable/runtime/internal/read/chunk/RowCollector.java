package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.fast.FastWay;
import dev.xsdtable.runtime.internal.record.fast.InnerRows;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.row.json.JsonCounts;
import dev.xsdtable.runtime.internal.row.step.RowFinisher;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Collects what one table gets from one chunk. */
final class RowCollector {
  private final int table;
  private final boolean namesRow;
  private final TableConverters converters;

  // The fields of _namespace and _element, or 0.
  private final int namespaceField;
  private final int elementField;

  private final @Nullable AncestorsColumn ancestors;

  private final Provenance provenance;
  private final RowFinisher finisher;
  private final CollectedRows rows;
  private final Chunk chunk;
  private final KeyColumns keys;
  private final Notes notes;
  private final FieldValues fields;
  private final Rejects letters;
  private final Positions positions;
  private final List<DeadLetter> rejects = new ArrayList<>();

  /** Where the records start that were rejected, and those that user code dropped. */
  private final Deque<Integer> rejected = new ArrayDeque<>();

  private final List<Integer> dropped = new ArrayList<>();

  /** Where the last record starts that has been dealt with. */
  private int last = -1;

  /** Where those of all tables start, if they may come in any order. */
  private final @Nullable BitSet taken;

  /** The converters of the innermost of this table's records that the fast way is reading. */
  private @Nullable TableConverters busy;

  private @Nullable ContextValues context;
  private long records;

  /** Starts a chunk; {@code rows} is only borrowed until {@link #toPart}. */
  RowCollector(
      Routes routes,
      int table,
      TableConverters converters,
      Provenance provenance,
      RowFinisher finisher,
      RowWriter rows,
      Chunk chunk,
      RowKeys keys,
      Notes notes,
      @Nullable BitSet taken) {
    TableMapping mapping = routes.mapping().tables().get(table);
    this.table = table;
    this.namesRow = !mapping.path().equals(RowPath.ANY_ROOT);
    this.converters = converters;
    converters.begin(chunk);
    this.namespaceField = mapping.shape().fieldOf(Source.NAMESPACE);
    this.elementField = mapping.hasKinds() ? mapping.shape().fieldOf(Source.ELEMENT_NAME) : 0;
    this.ancestors = routes.keepsAncestors() ? AncestorsColumn.of(mapping.shape()) : null;
    this.provenance = provenance;
    this.finisher = finisher;
    this.rows = new CollectedRows(rows);
    this.chunk = chunk;
    this.keys = new KeyColumns(routes, table, keys);
    this.notes = notes;
    this.taken = taken;
    this.letters = new Rejects(chunk, routes, table, keys, taken);
    this.positions = new Positions(chunk);
    this.fields =
        new FieldValues(routes, table, converters.all().get(0).converter(), chunk.fields(), notes);

    finisher.countIn(new Notes());
  }

  TableConverters converters() {
    return converters;
  }

  void takeContextFrom(ContextValues walk) {
    context = walk;
  }

  boolean hasTaken(int start) {
    return taken == null ? start <= last : taken.get(start);
  }

  /**
   * Offers the record at whose start tag the reader stands to the fast way, with the namesakes
   * before {@code limit}. Returns the end of the last that it took, or -1.
   */
  int offer(ChunkReader reader, int index, int limit, Ancestor parent, @Nullable InnerRows inner) {
    if (!isUsual()) {
      return FastWay.DECLINED;
    }
    FastRecords fast = converters.ofRecord(reader.in, parent).fast();
    Siblings siblings = siblingsOf(reader, parent);
    fast.enter(reader.in.getName(), siblings.namespaces());
    busy = converters;
    int read =
        fast.convert(
            reader.text,
            index,
            limit,
            parent.row == null,
            inner,
            (record, from, to) -> {
              int start = reader.placeOf(from);
              int end = reader.placeOf(to - 1) + 1;
              chunk.guesses().confirmElement(start, end);
              take(record, new Output(start, siblings), end);
            });
    busy = null;
    return read;
  }

  /** Does the same for a record that the fast way has met inside another. */
  int offerInner(InnerRows.RowTag row, int start, long parent, InnerRows inner) {
    // A version, the column that names it, and the ancestors need the elements round the record.
    if (!isUsual() || converters.all().size() > 1 || namespaceField > 0 || ancestors != null) {
      return FastWay.DECLINED;
    }
    TableConverters outer = busy;
    TableConverters own = outer == null ? converters : outer.inner(chunk);
    if (own == null) {
      return FastWay.DECLINED;
    }
    FastRecords fast = own.all().get(0).fast();
    Siblings siblings = new Siblings(parent, null, row.namespaces(), "", row.name().getLocalPart());
    fast.enter(row.name(), row.namespaces());
    busy = own;
    int read =
        fast.convert(
            chunk.text(),
            start,
            chunk.bodyEnd(),
            false,
            inner,
            (record, from, to) -> take(record, new Output(from, siblings), to));
    busy = outer;
    return read;
  }

  private boolean isUsual() {
    return fields.undeclaredFields().isEmpty()
        && fault() == null
        && context().damage(table) == null;
  }

  private Siblings siblingsOf(ChunkReader reader, Ancestor parent) {
    String version = namespaceField > 0 ? converters.namespace(reader.in, parent) : "";
    return new Siblings(
        parent.rowOffset(), parent, parent.namespaces(), version, reader.in.getLocalName());
  }

  /** Takes the row that the fast way has made, which the finisher may yet reject. */
  private void take(FastWay record, Output out, int end) {
    int before = rows.size();
    try {
      record.deliver(out);
      accept(out.start, before);
      notes.count(Way.FAST);
    } catch (BadRecordException e) {
      rows.keep(before);
      reject(
          out.start,
          out.siblings.parentRow(),
          Bytes.lastIndexOf(chunk.text(), out.start, end, '<'),
          e.path(),
          e.error());
    }
  }

  /**
   * Converts or rejects the record at whose start tag the reader stands, and returns its end. One
   * that is not well-formed leaves no trace.
   *
   * @param isNew whether the fast way has yet to see it
   */
  int convert(ChunkReader reader, int index, Ancestor parent, boolean isNew)
      throws XMLStreamException {
    int end = isNew ? offer(reader, index, index + 1, parent, null) : FastWay.DECLINED;
    if (end >= 0) {
      return end;
    }
    TableConverters.Reading reading = converters.ofRecord(reader.in, parent);
    int depth = reader.scanner.depth();
    int start = reader.placeOf(index);
    int before = rows.size();
    BadRecordException fault = fault();
    int faultPlace = start;
    if (fault == null) {
      try {
        reading.converter().convert(reader.in, new Output(start, siblingsOf(reader, parent)));
        accept(start, before);
        notes.count(
            fields.undeclaredFields().isEmpty() ? reading.fast().reason() : Way.UNUSUAL_ROW);
        return reader.scanner.end();
      } catch (BadRecordException e) {
        fault = e;
        faultPlace = reader.eventPlace();
      }
    }
    rows.keep(before); // A record of several rows may have been refused at the last.
    reader.scanner.skipTo(depth);
    reject(start, parent.rowOffset(), faultPlace, fault.path(), fault.error());
    return reader.scanner.end();
  }

  /** Takes back the records from a place on. */
  void dropFrom(int place) {
    records -= rows.dropFrom(place);
    for (; !dropped.isEmpty() && dropped.get(dropped.size() - 1) >= place; records--) {
      dropped.remove(dropped.size() - 1);
    }
    for (; !rejected.isEmpty() && rejected.peek() >= place; records--) {
      rejected.pop();
      rejects.remove(rejects.size() - 1);
    }
    if (taken != null) {
      taken.clear(place, chunk.text().length);
    }
  }

  private ContextValues context() {
    return Objects.requireNonNull(context);
  }

  private @Nullable BadRecordException fault() {
    return fields.fault() != null ? fields.fault() : context().fault(table);
  }

  /** Rejects a record that is not well-formed. */
  void rejectMalformed(Ancestor record, int fault, String error) {
    reject(
        record.start,
        record.parent().rowOffset(),
        fault,
        namesRow ? record.name().getLocalPart() : "",
        error);
  }

  /** Returns where the records start that have not been rejected. */
  IntStream accepted() {
    return IntStream.concat(rows.starts(), dropped.stream().mapToInt(start -> start));
  }

  ChunkRows.TableRows toPart() {
    finisher.countIn(notes);
    if (taken != null) {
      rejects.sort(Comparator.comparingLong(DeadLetter::startLine));
    }
    RowBatch batch = (taken == null ? rows : rows.sorted()).toBatch(letters, chunk.file());
    return new ChunkRows.TableRows(batch, rejects, records, dropped.size());
  }

  private void accept(int start, int rowsBefore) {
    count(start);
    if (rows.size() == rowsBefore) {
      dropped.add(start);
    }
  }

  private void reject(int start, long parent, int fault, String path, String error) {
    rejects.add(letters.letter(start, parent, fault, path, error));
    rejected.push(start);
    count(start);
    notes.count(Way.BAD_RECORD);
  }

  private void count(int start) {
    last = start;
    records++;
    if (taken != null) {
      taken.set(start);
    }
  }

  /**
   * What namesakes that follow each other have in common.
   *
   * @param parentRow the offset of the record round them
   * @param parent the element round them; null if only the fast way has seen it
   * @param namespaces those in scope there
   * @param version what {@code _namespace} says of them, if the table has it
   * @param element their local name
   */
  private record Siblings(
      long parentRow,
      @Nullable Ancestor parent,
      Map<String, String> namespaces,
      String version,
      String element) {}

  private final class Output implements RecordConverter.Output {
    private final int start;
    private final Siblings siblings;

    Output(int start, Siblings siblings) {
      this.start = start;
      this.siblings = siblings;
    }

    @Override
    public void row(byte[] bytes, int offset, int length) {
      rows.bytes.writeRaw(bytes, offset, length);
      complete(null);
    }

    @Override
    public void row(RowWriter row, JsonCounts ofJson) {
      rows.bytes.writeRaw(row.bytes(), 0, row.size());
      complete(ofJson);
    }

    private void complete(@Nullable JsonCounts ofJson) {
      RowWriter row = rows.bytes;
      context().write(table, row);
      fields.write(row);
      if (elementField > 0) {
        row.writeString(elementField, siblings.element());
      }
      if (!provenance.isEmpty()) {
        provenance.write(row, chunk.file(), positions.lineOf(start));
      }
      if (!siblings.version().isEmpty()) {
        row.writeString(namespaceField, siblings.version());
      }
      if (ancestors != null) {
        ancestors.write(row, Objects.requireNonNull(siblings.parent()));
      }
      keys.write(row, chunk.offsetOf(start), siblings.parentRow());
      finisher.finish(row, rows.end(), ofJson, notes);
      rows.add(start, siblings.parentRow());
    }

    @Override
    public void object(Object record) {
      rows.addObject(record);
    }

    @Override
    public Notes notes() {
      return notes;
    }

    @Override
    public Map<String, String> namespaces() {
      return siblings.namespaces();
    }

    @Override
    public Map<String, String> undeclaredFields() {
      return fields.undeclaredFields();
    }
  }
}
