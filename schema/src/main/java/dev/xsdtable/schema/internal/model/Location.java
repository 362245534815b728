package dev.xsdtable.schema.internal.model;

import java.io.Serializable;

/**
 * A place in an XSD or another file.
 *
 * @param file the file, as it is shown to the user
 * @param line the line from 1, or 0 if unknown
 * @param column the column from 1, or 0 if unknown
 */
public record Location(String file, int line, int column) implements Serializable {
  /** For what stands in no file. */
  public static final Location NONE = new Location("", 0, 0);

  /** Returns {@code orders.xsd:41:7}, the form that IDEs link. */
  @Override
  public String toString() {
    return file + (line > 0 ? ":" + line : "") + (line > 0 && column > 0 ? ":" + column : "");
  }
}
