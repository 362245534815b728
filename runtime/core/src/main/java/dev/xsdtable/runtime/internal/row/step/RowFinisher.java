package dev.xsdtable.runtime.internal.row.step;

import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The last step of every row, once it has its context: it fills the columns that are made of its
 * others. Not thread-safe.
 *
 * <p>A row is the bytes of a writer from some start to the end, so it is finished in place.
 */
public final class RowFinisher {
  private final List<CopiedColumn> copies = new ArrayList<>();
  private final BitSet copyFields = new BitSet();

  public RowFinisher(TableMapping table, ReadOptions options) {
    List<Column> columns = table.shape().columns();
    for (int position = 0; position < columns.size(); position++) {
      if (columns.get(position).source() == Source.COPY) {
        copies.add(new CopiedColumn(table, position, options));
        copyFields.set(position + 1);
      }
    }
  }

  /**
   * Finishes a row that was read from XML, or written from an object.
   *
   * @throws BadRecordException if a value does not fit its copy
   */
  public void finish(RowWriter rows, int start, Notes notes) {
    int end = rows.size();
    for (int i = 0; i < copies.size(); i++) {
      copies.get(i).append(rows, start, end, notes);
    }
  }

  /**
   * Makes the copies of a row that came as JSON, in place of any that it has. So a value that a
   * function has masked does not stay behind in its copy.
   */
  public void copyAgain(RowWriter rows, int start, Notes notes) {
    if (!copies.isEmpty()) {
      byte[] row = Arrays.copyOfRange(rows.bytes(), start, rows.size());
      rows.truncate(start);
      rows.copyFields(row, 0, row.length, field -> copyFields.get(field) ? 0 : field);
      finish(rows, start, notes);
    }
  }
}
