package dev.xsdtable.schema;

import java.io.Serializable;
import java.util.List;

/**
 * The columns of a table.
 *
 * <p>It also fixes the row format, which is that of the Storage Write API: a proto2 message in
 * which each column's field number is its position in its list, counted from 1. Fields may come in
 * any order, and repeated ones are not packed.
 *
 * @param fields the top-level columns
 */
public record TableSchema(List<Field> fields) implements Serializable {
  /** Copies the list. */
  public TableSchema {
    fields = List.copyOf(fields);
  }

  /** Returns the schema with these columns. */
  public static TableSchema of(Field... fields) {
    return new TableSchema(List.of(fields));
  }
}
