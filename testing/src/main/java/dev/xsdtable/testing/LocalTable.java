package dev.xsdtable.testing;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A live view of a table in the local BigQuery. */
public interface LocalTable {
  /**
   * Returns the visible rows, in the order of their commits. Each map has every column, in schema
   * order; a NULL is {@code null} and an absent array is empty.
   *
   * <table>
   *   <caption>The Java types of values</caption>
   *   <tr><td>STRING, GEOGRAPHY<td>{@code String}
   *   <tr><td>INT64, FLOAT64, BOOL<td>{@code Long}, {@code Double}, {@code Boolean}
   *   <tr><td>NUMERIC, BIGNUMERIC<td>{@code BigDecimal} with no zeros ending its fraction
   *   <tr><td>BYTES<td>protobuf's {@code ByteString}, so that rows can be compared
   *   <tr><td>TIMESTAMP<td>{@code Instant}
   *   <tr><td>DATE, TIME, DATETIME<td>{@code LocalDate}, {@code LocalTime}, {@code LocalDateTime}
   *   <tr><td>JSON<td>{@code String}, with sorted keys and no white space
   *   <tr><td>RECORD, REPEATED<td>{@code Map}, {@code List}
   * </table>
   *
   * @throws IllegalStateException if rows arrived while {@link Limits#keepRows} was false
   */
  List<Map<String, Object>> rows();

  /** Returns how many rows are visible. */
  long rowCount();

  /** Returns every column, nested ones too, each like {@code Ship.Freight NUMERIC NULLABLE}. */
  List<String> columns();

  /** Returns the schema as {@code bq show --schema} prints it. */
  String schemaJson();

  /** Returns the partitioning, like {@code OrderDate:DAY} or {@code CustomerID:RANGE}. */
  Optional<String> partitioning();

  /** Returns the clustering columns. */
  List<String> clustering();

  /** Returns when the table was created. One that is dropped and made again gets a later time. */
  Instant creationTime();
}
