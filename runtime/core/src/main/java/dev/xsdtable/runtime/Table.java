package dev.xsdtable.runtime;

import dev.xsdtable.schema.TableSchema;

/**
 * A table whose rows are made from objects of one JAXB class. The Maven plugin generates one for
 * each table, such as {@code OrdersTable.INSTANCE}. Tables are immutable and thread-safe.
 *
 * <p>Only generated code implements this interface, and later releases may add methods.
 *
 * @param <T> the class of the row element
 */
public interface Table<T> {
  /** Returns the table's name, without a project or dataset. */
  String name();

  /** Returns the table's columns. */
  TableSchema schema();

  /** Returns the class of the row element. */
  Class<T> type();

  /**
   * Converts an object from anywhere, such as a queue or a SOAP reply, with the checks that a
   * record from a file gets. Columns that come from the file and not from the record (context,
   * provenance and {@code _unknown}) are NULL.
   *
   * @throws IllegalArgumentException if the object cannot be a row: a required value is missing, or
   *     a value does not fit its column. The message has the XML path of the fault.
   */
  Row toRow(T object);
}
