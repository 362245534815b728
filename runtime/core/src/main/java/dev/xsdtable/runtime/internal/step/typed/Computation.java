package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.row.value.ValueEncoder;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import java.util.List;
import java.util.function.Function;

/** The user's function for one computed column. */
record Computation<T>(String column, Function<? super T, ?> function) {
  /** Appends the function's results to rows. Each thread needs its own. */
  final class Writer {
    private final int field;
    private final String subject;
    private final ValueEncoder encoder;

    Writer(TableBinding<T> table) {
      List<Column> columns = table.table().shape().columns();
      int position = columns.stream().map(Column::name).toList().indexOf(column);
      field = position + 1;
      subject = table.table().name() + "." + column;
      encoder =
          ValueEncoder.of(
              ((Content.Value) columns.get(position).content()).type(), table.mapping().options());
    }

    String column() {
      return column;
    }

    void append(T record, RowWriter row, Notes notes) {
      Object value = UserCode.call(column, "its function", () -> function.apply(record));
      if (value != null) {
        try {
          encoder.writeObject(row, field, value).countIn(notes, subject);
        } catch (BadValueException e) {
          throw new BadRecordException(column, "from its function, " + e.error());
        }
      }
    }
  }
}
