package dev.xsdtable.testing.internal.rows;

/** Why a row cannot be stored. */
public final class BadRow extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadRow(String message) {
    super(message, null, false, false);
  }

  BadRow(Column column, String problem) {
    this("Field " + column.path() + ": " + problem);
  }

  static BadRow invalid(Column column, Object value) {
    return new BadRow(column, "Invalid " + column.type() + " value: " + value);
  }

  static BadRow missing(Column column) {
    return new BadRow("Missing required field: " + column.path());
  }
}
