package dev.xsdtable.testing.internal.rows;

import com.google.protobuf.ByteString;
import dev.xsdtable.testing.internal.Refusal;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values as SQL reads, orders, spells and stores them. */
public final class SqlValues {
  private SqlValues() {}

  /** Returns the value of a parameter's text. */
  public static Object parse(ColumnType type, String text) {
    Column column =
        new Column(
            "",
            "parameter",
            type,
            Column.Mode.NULLABLE,
            List.of(),
            0,
            0,
            type.maxScale(),
            RoundingMode.HALF_UP,
            "");
    try {
      return Literals.parse(column, text);
    } catch (BadRow e) {
      throw Refusal.invalid(String.valueOf(e.getMessage()));
    }
  }

  /** Orders two values of one type. Text goes by code points. */
  @SuppressWarnings("unchecked") // The statement's types have been checked.
  public static int compare(Object one, Object other) {
    if (one instanceof String text) {
      return Arrays.compare(text.codePoints().toArray(), ((String) other).codePoints().toArray());
    }
    return one instanceof ByteString bytes
        ? ByteString.unsignedLexicographicalComparator().compare(bytes, (ByteString) other)
        : ((Comparable<Object>) one).compareTo(other);
  }

  /** Returns {@code CAST(value AS STRING)}. */
  public static String text(Object value) {
    if (value instanceof Instant instant) {
      return text(LocalDateTime.ofInstant(instant, ZoneOffset.UTC)) + "+00";
    } else if (value instanceof LocalDateTime dateTime) {
      return dateTime.toLocalDate() + " " + text(dateTime.toLocalTime());
    } else if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    } else if (value instanceof ByteString) {
      throw Refusal.notModelled("a cast of BYTES");
    }
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }

  /**
   * Returns a row as {@link Rows} holds it, from a value for each of some columns.
   *
   * @throws BadRow if a column cannot hold its value
   */
  public static Map<String, Object> store(
      List<Column> columns, Collection<? extends @Nullable Object> values) {
    Map<String, Object> row = new HashMap<>();
    Iterator<? extends @Nullable Object> next = values.iterator();
    for (Column column : columns) {
      Object value = next.next();
      if (value == null && column.isRequired()) {
        throw BadRow.missing(column);
      } else if (value != null) {
        row.put(
            Column.key(column.name()),
            value instanceof List<?> items
                ? items.stream().map(item -> store(column, item)).toList()
                : store(column, value));
      }
    }
    return row;
  }

  private static Object store(Column column, Object value) {
    if (value instanceof Map<?, ?> record) {
      return store(column.fields(), record.values());
    } else if (value instanceof BigDecimal decimal) {
      return Values.decimal(column, decimal);
    } else if (value instanceof ByteString bytes) {
      return Values.bytes(column, bytes);
    }
    return value instanceof String text ? Values.string(column, text) : value;
  }
}
