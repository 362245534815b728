package dev.xsdtable.schema.internal.model;

import dev.xsdtable.schema.internal.UsageException;
import java.io.Serializable;
import java.util.Locale;

/**
 * Time partitioning on a top-level column.
 *
 * @param column the column's name
 * @param unit the span of one partition
 */
public record Partitioning(String column, Unit unit) implements Serializable {
  /** The span of one partition. */
  public enum Unit {
    HOUR,
    DAY,
    MONTH,
    YEAR
  }

  /** Reads {@code COLUMN[:UNIT]}. */
  public static Partitioning parse(String setting) {
    int colon = setting.indexOf(':');
    if (colon < 0) {
      return new Partitioning(setting, Unit.DAY);
    }
    String unit = setting.substring(colon + 1);
    try {
      return new Partitioning(
          setting.substring(0, colon), Unit.valueOf(unit.toUpperCase(Locale.ROOT)));
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--partition-by " + setting + ": \"" + unit + "\" is not HOUR, DAY, MONTH or YEAR", e);
    }
  }

  @Override
  public String toString() {
    return column + ":" + unit;
  }
}
