package dev.xsdtable.testing.internal.rows;

import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A column of a valid schema.
 *
 * @param path the names from the top level down, joined by dots
 * @param maxLength the limit of a STRING or BYTES, or 0 for none
 * @param precision that of a parameterized decimal, or 0 for none
 * @param scale the fraction digits that a decimal keeps
 * @param defaultSql the expression of its default value, or "" for none
 */
public record Column(
    String name,
    String path,
    ColumnType type,
    Mode mode,
    List<Column> fields,
    long maxLength,
    int precision,
    int scale,
    RoundingMode rounding,
    String defaultSql) {

  /** How many values a column holds. */
  public enum Mode {
    NULLABLE,
    REQUIRED,
    REPEATED
  }

  public boolean isRequired() {
    return mode == Mode.REQUIRED;
  }

  public boolean hasDefault() {
    return !defaultSql.isEmpty();
  }

  /** Returns this column as one that a row may leave out. */
  public Column optional() {
    return isRequired()
        ? new Column(
            name,
            path,
            type,
            Mode.NULLABLE,
            fields,
            maxLength,
            precision,
            scale,
            rounding,
            defaultSql)
        : this;
  }

  public boolean isRepeated() {
    return mode == Mode.REPEATED;
  }

  /** Returns this column and all below it. */
  public Stream<Column> flatten() {
    return Stream.concat(Stream.of(this), fields.stream().flatMap(Column::flatten));
  }

  /** Returns what a name is looked up by: BigQuery ignores its letter case. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** Indexes columns by {@link #key}, in their order. */
  public static Map<String, Column> index(List<Column> columns) {
    Map<String, Column> index = new LinkedHashMap<>();
    columns.forEach(column -> index.put(key(column.name()), column));
    return index;
  }
}
