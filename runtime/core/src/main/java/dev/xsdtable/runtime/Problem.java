package dev.xsdtable.runtime;

import java.io.Serializable;

/**
 * Something that went wrong in a load, or that its caller should know.
 *
 * @param severity what it means for the load
 * @param rule the id of its kind, such as {@code bad-record}, which stays the same from release to
 *     release
 * @param file the file, or {@code archive.zip!member.xml}; empty if it concerns none
 * @param line the line from 1, or 0 if it has none
 * @param column the character in that line from 1, or 0 if it has none
 * @param path the XML path, from the row element on; empty if it has none
 * @param message what was found, and what to do. Its wording may change.
 */
public record Problem(
    Severity severity,
    String rule,
    String file,
    long line,
    long column,
    String path,
    String message)
    implements Serializable {
  /** What a problem means for a load. */
  public enum Severity {
    /** The load goes on, and nothing is left out. */
    WARNING,
    /** One record is left out, and the rest of its file loads. */
    REJECTED,
    /** A file, or the whole load, has failed. */
    ERROR
  }

  /** Returns {@code orders.xml:412: Order/ShipInfo/Freight: "4,50" is not a decimal}. */
  @Override
  public String toString() {
    String place = file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
    return (place.isEmpty() ? "" : place + ": ") + (path.isEmpty() ? "" : path + ": ") + message;
  }
}
