package dev.xsdtable.testing.internal.rows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Rows that have been checked. They stay in the compact form in which they came, and are decoded
 * each time that they are read.
 *
 * @param decoder gives for each row the values that it has, by {@link Column#key}
 */
public record Rows(long count, Supplier<List<Map<String, Object>>> decoder) {
  /** Returns rows of which only the number is known. */
  public static Rows counted(long count) {
    return new Rows(
        count,
        () -> {
          throw new IllegalStateException("rows were only counted, because keepRows was false");
        });
  }

  /** Returns the rows from one index up to another. */
  public Rows slice(int from, int to) {
    return new Rows(to - from, () -> decoder.get().subList(from, to));
  }

  /** Gives a decoded row all the columns of a schema, which may have grown since it was written. */
  public static Map<String, Object> complete(List<Column> columns, Map<?, ?> decoded) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (Column column : columns) {
      Object value = decoded.get(Column.key(column.name()));
      if (value == null) {
        row.put(column.name(), column.isRepeated() ? List.of() : null);
      } else if (value instanceof List<?> items) {
        row.put(column.name(), items.stream().map(item -> completeValue(column, item)).toList());
      } else {
        row.put(column.name(), completeValue(column, value));
      }
    }
    return row;
  }

  private static Object completeValue(Column column, Object value) {
    return value instanceof Map<?, ?> record ? complete(column.fields(), record) : value;
  }
}
