package dev.xsdtable.schema;

/** How many values a column holds in a row. */
public enum Mode {
  NULLABLE,
  REQUIRED,
  REPEATED
}
