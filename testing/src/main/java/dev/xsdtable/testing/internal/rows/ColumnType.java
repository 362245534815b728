package dev.xsdtable.testing.internal.rows;

import java.util.Arrays;
import java.util.Optional;

/** BigQuery's column types, by their names in SQL. */
public enum ColumnType {
  STRING,
  BYTES,
  INT64,
  FLOAT64,
  BOOL,
  NUMERIC,
  BIGNUMERIC,
  TIMESTAMP,
  DATE,
  TIME,
  DATETIME,
  JSON,
  GEOGRAPHY,
  RECORD;

  /** Returns the type of either of its names, in any letter case. */
  public static Optional<ColumnType> named(String name) {
    String wanted = name.equalsIgnoreCase("STRUCT") ? "RECORD" : name;
    return Arrays.stream(values())
        .filter(t -> t.name().equalsIgnoreCase(wanted) || t.restName().equalsIgnoreCase(wanted))
        .findFirst();
  }

  /** Returns the name that the REST API answers with. */
  public String restName() {
    return switch (this) {
      case INT64 -> "INTEGER";
      case FLOAT64 -> "FLOAT";
      case BOOL -> "BOOLEAN";
      default -> name();
    };
  }

  /** Returns the fraction digits of a decimal type. */
  public int maxScale() {
    return this == NUMERIC ? 9 : 38;
  }
}
