package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.read.route.ContextColumn;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.jspecify.annotations.Nullable;

/** The context in force at a parser's place, for the tables of one pass. */
final class ContextValues {
  private final Routes routes;

  /** By {@link ContextColumn#id}; null for the tables of other passes. */
  private final @Nullable Value[] values;

  private final List<List<Value>> byTable = new ArrayList<>();

  ContextValues(Routes routes, @Nullable RowCollector[] tables) {
    this.routes = routes;
    this.values = new Value[routes.context().size()];
    for (int table = 0; table < tables.length; table++) {
      byTable.add(new ArrayList<>());
    }
    for (ContextColumn column : routes.context()) {
      RowCollector table = tables[column.table()];
      if (table != null) {
        Value value = new Value(column, table.converters());
        values[column.id()] = value;
        byTable.get(column.table()).add(value);
      }
    }
  }

  /** Returns whether a column belongs to this pass. */
  boolean has(ContextColumn column) {
    return values[column.id()] != null;
  }

  /** Takes the start of an element on the way to context: what an earlier one gave ends here. */
  void open(Ancestor frame) {
    int depth = frame.route.depth();
    boolean first = frame.parent().addChild(frame.route);
    for (ContextColumn column : frame.route.context()) {
      Value value = values[column.id()];
      if (value != null) {
        boolean adds = column.collects() && column.endsAt(depth);
        if (column.isBesideRows(depth) && (first || adds)) {
          frame.late |= frame.parent().rows & routes.mark(column.table());
        }
        if (!adds) {
          value.clear();
        }
      }
    }
  }

  /** Takes the end of such an element. */
  void close(Ancestor frame) {
    for (ContextColumn column : frame.route.context()) {
      Value value = values[column.id()];
      boolean heldRows = (frame.rows & routes.mark(column.table())) != 0;
      if (value != null && (heldRows || !column.isBesideRows(frame.route.depth()))) {
        value.clear();
      }
    }
  }

  /**
   * Converts a column's value from the start tag at which a parser stands, and returns whether
   * there was one. A bad value is kept, to reject the rows under it.
   */
  boolean convert(ContextColumn column, XMLStreamReader2 in, Ancestor frame, Notes notes)
      throws XMLStreamException {
    Value value = values[column.id()];
    return value != null && value.convert(in, frame.parent(), notes);
  }

  /** Returns why a table can have no row here, if its context is bad. */
  @Nullable BadRecordException fault(int table) {
    for (Value value : byTable.get(table)) {
      if (value.fault != null) {
        return value.fault;
      }
    }
    return null;
  }

  /** Appends a table's context to a row. */
  void write(int table, RowWriter row) {
    List<Value> own = byTable.get(table);
    for (int i = 0; i < own.size(); i++) {
      RowWriter bytes = own.get(i).bytes;
      row.writeRaw(bytes.bytes(), 0, bytes.size());
    }
  }

  private static final class Value {
    private final ContextColumn column;
    private final TableConverters converters;
    private final RowWriter bytes = new RowWriter();
    private @Nullable BadRecordException fault;

    Value(ContextColumn column, TableConverters converters) {
      this.column = column;
      this.converters = converters;
    }

    void clear() {
      bytes.reset();
      fault = null;
    }

    boolean convert(XMLStreamReader2 in, Ancestor parent, Notes notes) throws XMLStreamException {
      RecordConverter converter = converters.ofContext(column.position(), in, parent);
      if (converter == null) {
        return false;
      }
      int before = bytes.size();
      try {
        converter.convertContext(
            column.position(),
            in,
            new RecordConverter.Output() {
              @Override
              public void row(byte[] value, int offset, int length) {
                bytes.writeRaw(value, offset, length);
              }

              @Override
              public Notes notes() {
                return notes;
              }

              @Override
              public Map<String, String> namespaces() {
                return parent.namespaces();
              }
            });
        return bytes.size() > before;
      } catch (BadRecordException e) {
        if (fault == null) {
          fault = new BadRecordException(e.path(), e.error() + ", in the context of this row");
        }
        return true;
      }
    }
  }
}
