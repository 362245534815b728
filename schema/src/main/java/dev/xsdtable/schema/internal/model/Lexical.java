package dev.xsdtable.schema.internal.model;

/** The rules by which text is read as a value: an XSD primitive type, more or less. */
public enum Lexical {
  /** Any text, for STRING and for the types that BigQuery parses itself. */
  STRING,
  QNAME,
  DURATION,
  G_YEAR,
  G_YEAR_MONTH,
  G_MONTH,
  G_MONTH_DAY,
  G_DAY,
  BOOLEAN,
  /** For INT64, NUMERIC or BIGNUMERIC. */
  INTEGER,
  /** For NUMERIC or BIGNUMERIC. */
  DECIMAL,
  FLOAT,
  DOUBLE,
  /** For TIMESTAMP or DATETIME. */
  DATE_TIME,
  DATE,
  TIME,
  BASE64,
  HEX,
  /** Text that is itself JSON, for a JSON column of an existing table. */
  JSON,
  /**
   * Text that one of {@link ValueType#members} accepts. A STRING column holds the text; any other
   * holds the value as the first such member reads it.
   */
  UNION
}
