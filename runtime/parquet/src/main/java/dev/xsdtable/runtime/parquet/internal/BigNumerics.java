package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.internal.destination.NarrowDecimals;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.wire.Decimals;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TableSchema;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the BIGNUMERIC values that DECIMAL(38,18) cannot hold, while their rows can still be
 * rejected. Not thread-safe.
 */
final class BigNumerics {
  private static final int WIRE_SCALE = Decimals.scale(ColumnType.BIGNUMERIC);

  /** A BIGNUMERIC column, which has no children, or a RECORD that has some below it. */
  private record Node(String column, List<@Nullable Node> children) {}

  private final @Nullable Node root;
  private final String destination;
  private final RowReader in = new RowReader();
  private final List<String> shortened = new ArrayList<>();

  /** Takes the name by which messages call the destination. */
  BigNumerics(TableSchema schema, String destination) {
    this.destination = destination;
    root = record("", schema.fields());
  }

  private static @Nullable Node record(String prefix, List<Field> fields) {
    List<@Nullable Node> children = new ArrayList<>();
    for (Field field : fields) {
      String column = prefix + field.name();
      children.add(
          field.type() == ColumnType.BIGNUMERIC
              ? new Node(column, List.of())
              : record(column + ".", field.fields()));
    }
    return children.stream().anyMatch(child -> child != null) ? new Node(prefix, children) : null;
  }

  /** Returns the value at the cursor as it is stored. */
  static BigDecimal narrowed(RowReader in, int length) {
    return NarrowDecimals.narrow(Decimals.read(in, length, WIRE_SCALE), "Parquet", () -> "");
  }

  /**
   * Returns the column of each value in a row that will lose digits. The list is used again.
   *
   * @throws BadRecordException if a value is too large
   */
  List<String> check(RowBatch rows, int row) {
    shortened.clear();
    if (root != null) {
      in.open(rows.bytes(), rows.start(row));
      checkRecord(root, rows.end(row));
    }
    return shortened;
  }

  /** A long has at most 19 digits, and so fits with any scale up to that of the column. */
  private boolean fitsAsItIs(int length) {
    int kept = Decimals.leastKept(in, length, WIRE_SCALE);
    return kept <= NarrowDecimals.SCALE
        && Decimals.readExactly(in, length, WIRE_SCALE - kept) != Decimals.NO_FIT;
  }

  private void checkRecord(Node record, int end) {
    while (in.position() < end) {
      Node child = record.children().get(in.readField() - 1);
      if (child == null) {
        in.skipValue();
        continue;
      }
      int length = in.readLength();
      int valueEnd = in.position() + length;
      if (!child.children().isEmpty()) {
        checkRecord(child, valueEnd);
      } else if (!fitsAsItIs(length)) {
        BigDecimal value = Decimals.read(in, length, WIRE_SCALE);
        if (NarrowDecimals.narrow(value, destination, child::column).compareTo(value) != 0) {
          shortened.add(child.column());
        }
      }
      in.moveTo(valueEnd);
    }
  }
}
