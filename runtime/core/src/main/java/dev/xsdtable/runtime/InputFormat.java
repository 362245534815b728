package dev.xsdtable.runtime;

import java.util.Locale;

/** What the input files hold. */
public enum InputFormat {
  /** XML documents, or records with no root. */
  XML,
  /** One JSON object a line. */
  JSON,
  /** Lines of any text, for a Python function; without one, each is an XML record. */
  LINES,
  /** The dead letters of an earlier load. */
  DEAD_LETTERS,
  /** CSV with a header, and XML in the column that {@link LoadRequest.Builder#xmlIn} names. */
  CSV;

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
