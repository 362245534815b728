package dev.xsdtable.schema.internal.model;

import java.util.ArrayList;
import java.util.List;

/**
 * A column, with its place in the table.
 *
 * @param column the column
 * @param path its dotted name, such as {@code ShipInfo.Freight}
 * @param xmlPath the way to its node from the row, or for context from the root; empty for a column
 *     that the loader makes up
 * @param depth how many names its path has
 */
public record PlacedColumn(Column column, String path, String xmlPath, int depth) {
  /** Returns every column of a table, each RECORD before its own columns. */
  public static List<PlacedColumn> allOf(TableMapping table) {
    List<PlacedColumn> all = new ArrayList<>();
    collect(table.shape(), "", "", 1, all);
    return all;
  }

  private static void collect(
      Shape shape, String prefix, String xmlPrefix, int depth, List<PlacedColumn> all) {
    for (Column column : shape.kept()) {
      String path = prefix + column.name();
      String xmlPath = column.xmlPath().isEmpty() ? "" : xmlPrefix + column.xmlPath();
      all.add(new PlacedColumn(column, path, xmlPath, depth));
      if (column.content() instanceof Content.Nested nested) {
        collect(
            nested.shape(),
            path + ".",
            xmlPath.isEmpty() ? xmlPrefix : xmlPath + "/",
            depth + 1,
            all);
      }
    }
  }
}
