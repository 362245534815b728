package dev.xsdtable.runtime;

import dev.xsdtable.schema.TableSchema;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One row of a {@link Table}. Rows are immutable, and equal when their schemas and values are.
 *
 * <p>Only xsdtable implements this interface, and later releases may add methods.
 */
public interface Row {
  /** Returns the columns. */
  TableSchema schema();

  /**
   * Returns a column's value, or null for NULL.
   *
   * <table>
   *   <caption>The Java type of each column type</caption>
   *   <tr><td>STRING, JSON<td>{@code String}
   *   <tr><td>BYTES<td>{@code byte[]}
   *   <tr><td>BOOL<td>{@code Boolean}
   *   <tr><td>INT64<td>{@code Long}
   *   <tr><td>FLOAT64<td>{@code Double}
   *   <tr><td>NUMERIC, BIGNUMERIC<td>{@code BigDecimal}, with no zeros at the end of its fraction
   *   <tr><td>TIMESTAMP<td>{@code Instant}
   *   <tr><td>DATETIME, DATE, TIME<td>{@code LocalDateTime}, {@code LocalDate}, {@code LocalTime}
   *   <tr><td>RECORD<td>{@code Row}
   *   <tr><td>any REPEATED column<td>a {@code List} of these, which is never null
   * </table>
   *
   * @param column a column's name, or a path such as {@code ShipInfo.Freight} through RECORDs that
   *     are not REPEATED; each generated table has them as constants in its {@code Columns}
   * @throws IllegalArgumentException if there is no such column
   */
  @Nullable Object get(String column);

  /**
   * Returns the row as the Storage Write API takes it: a proto2 message in which each column's
   * field number is its position in the schema, counted from 1.
   */
  byte[] toByteArray();

  /** Returns the row as one line of JSON that {@code bq load} takes, without a line break. */
  String toJson();

  /**
   * Returns the paths of the columns that were given finer digits than they hold, such as a seventh
   * decimal of a second. It is empty for the rows that {@link #get} returns.
   */
  Set<String> truncatedColumns();
}
