package dev.xsdtable.schema;

import java.io.Serializable;
import java.util.List;

/**
 * A column of a table, or of a RECORD.
 *
 * @param name the column's name
 * @param type its type
 * @param mode its mode
 * @param description its description, or the empty string
 * @param fields the columns of a RECORD; empty for every other type
 * @param parameters the limits of a parameterized type
 */
public record Field(
    String name,
    ColumnType type,
    Mode mode,
    String description,
    List<Field> fields,
    TypeParameters parameters)
    implements Serializable {
  /** Copies the list. */
  public Field {
    fields = List.copyOf(fields);
  }

  /** Returns a column with no description; {@code fields} are for a RECORD. */
  public static Field of(String name, ColumnType type, Mode mode, Field... fields) {
    return new Field(name, type, mode, "", List.of(fields), TypeParameters.NONE);
  }
}
