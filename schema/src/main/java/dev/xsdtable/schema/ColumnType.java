package dev.xsdtable.schema;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** A BigQuery column type. */
public enum ColumnType {
  STRING,
  BYTES,
  BOOL,
  INT64,
  FLOAT64,
  NUMERIC,
  BIGNUMERIC,
  TIMESTAMP,
  DATETIME,
  DATE,
  TIME,
  JSON,
  RECORD,
  /** Met only in existing tables; written as text. */
  GEOGRAPHY,
  /** Met only in existing tables; written as text. */
  INTERVAL,
  /** Met only in existing tables, and never written. */
  RANGE;

  /** Returns the type of this name, in any letter case and in either of BigQuery's spellings. */
  public static Optional<ColumnType> named(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    return switch (upper) {
      case "INTEGER" -> Optional.of(INT64);
      case "FLOAT" -> Optional.of(FLOAT64);
      case "BOOLEAN" -> Optional.of(BOOL);
      case "STRUCT" -> Optional.of(RECORD);
      case "DECIMAL" -> Optional.of(NUMERIC);
      case "BIGDECIMAL" -> Optional.of(BIGNUMERIC);
      default -> Arrays.stream(values()).filter(type -> type.name().equals(upper)).findFirst();
    };
  }
}
