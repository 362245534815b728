package dev.xsdtable.runtime.internal.row.step;

import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.json.JsonCounts;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The last step of every row, once it has its context: it moves the pruned columns into {@code
 * _rest}, and fills the copies. Not thread-safe.
 *
 * <p>A row is the bytes of a writer from some start to the end, so it is finished in place.
 */
public final class RowFinisher {
  private final List<CopiedColumn> copies = new ArrayList<>();
  private final BitSet copyFields = new BitSet();
  private final FilledColumns filled;
  private final @Nullable ValueCounts counts;
  private final @Nullable Rest rest;

  public RowFinisher(TableMapping table, ReadOptions options) {
    List<Column> columns = table.shape().columns();
    for (int position = 0; position < columns.size(); position++) {
      if (columns.get(position).source() == Source.COPY) {
        copies.add(new CopiedColumn(table, position, options));
        copyFields.set(position + 1);
      }
    }
    filled = new FilledColumns(table);
    counts = ValueCounts.of(table);
    int restField = table.shape().fieldOf(Source.REST);
    rest = restField == 0 ? null : new Rest(table.shape(), restField);
  }

  /**
   * Finishes a row that was read from XML, or written from an object.
   *
   * @param ofJson the counts of its first JSON columns, if they are known
   * @throws BadRecordException if a value does not fit its copy
   */
  public void finish(RowWriter rows, int start, @Nullable JsonCounts ofJson, Notes notes) {
    if (counts != null && counts.add(rows.bytes(), start, rows.size(), ofJson)) {
      Objects.requireNonNull(rest).gather(rows, start);
    }
    copy(rows, start, notes);
    filled.note(rows, start, notes);
  }

  /** Counts the values of the rows since the last call, if some may have no column. */
  public void countIn(Notes notes) {
    if (counts != null) {
      counts.moveTo(notes);
    }
  }

  private void copy(RowWriter rows, int start, Notes notes) {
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
      copy(rows, start, notes);
    }
    filled.note(rows, start, notes);
  }
}
