package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A column of INT64 that staged rows have after all their others.
 *
 * @param table the table that has it as its last column
 */
public record Stamp(TableSpec table) {
  /** Returns the stamp that adds a column to a table. */
  public static Stamp after(TableSpec table, String column) {
    List<Field> fields = new ArrayList<>(table.schema().fields());
    fields.add(Field.of(column, ColumnType.INT64, Mode.NULLABLE));
    return new Stamp(
        new TableSpec(table.name(), "", new TableSchema(fields), null, List.of(), Map.of()));
  }

  /** Returns a copy of rows, each with this value in the column. */
  public RowBatch on(RowBatch rows, long value) {
    RowWriter out = new RowWriter();
    out.writeVarint(table.schema().fields().size(), value);
    byte[] stamp = out.toByteArray();
    ByteBuffer bytes = ByteBuffer.allocate(rows.byteSize() + rows.size() * stamp.length);
    int[] ends = new int[rows.size()];
    for (int row = 0; row < ends.length; row++) {
      bytes.put(rows.bytes(), rows.start(row), rows.end(row) - rows.start(row)).put(stamp);
      ends[row] = bytes.position();
    }
    return new RowBatch(bytes.array(), ends, ends.length, rows::reject);
  }
}
