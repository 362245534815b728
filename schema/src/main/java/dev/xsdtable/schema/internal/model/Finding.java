package dev.xsdtable.schema.internal.model;

/**
 * Something that a check or the mapping found.
 *
 * @param severity how much it matters
 * @param rule the rule's id, such as {@code column-removed}
 * @param location where to look
 * @param table the table, or the empty string
 * @param column the column's dotted path, or the empty string
 * @param message what was found, and what to do
 */
public record Finding(
    Severity severity,
    String rule,
    Location location,
    String table,
    String column,
    String message) {
  /** How much a finding matters. */
  public enum Severity {
    /** A safe change. */
    NOTE,
    /** Worth a look; an error under {@code failOnWarning}. */
    WARNING,
    /** The check fails: exit status 1. */
    ERROR,
    /** A setting or the XSD is wrong: exit status 2. */
    USAGE
  }

  /** Returns {@code orders.xsd:41:7: [rule-id] message}. */
  @Override
  public String toString() {
    return (location.file().isEmpty() ? "" : location + ": ") + "[" + rule + "] " + message;
  }
}
