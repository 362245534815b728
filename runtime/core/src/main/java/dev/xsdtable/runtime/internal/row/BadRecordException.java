package dev.xsdtable.runtime.internal.row;

/** One record cannot become a row. It has no stack trace, since a file may hold millions. */
public final class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String path;
  private final String error;

  /** Takes the XML path of the fault, from the row element on, and what is wrong there. */
  public BadRecordException(String path, String error) {
    super(path.isEmpty() ? error : path + ": " + error, null, false, false);
    this.path = path;
    this.error = error;
  }

  public String path() {
    return path;
  }

  public String error() {
    return error;
  }
}
