package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Baseline;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.RowPath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a shape as a baseline keeps them: with their old names, and never more strict.
 *
 * @param columns the columns
 * @param entries the baseline's entry for each column that has one, by position
 */
record Pins(List<Column> columns, Map<Integer, Baseline.Entry> entries) {
  /** Pins columns to the entries of a table or RECORD that exists; null if it does not. */
  static Pins of(List<Column> columns, RowPath rows, @Nullable List<Baseline.Entry> baseline) {
    if (baseline == null) {
      return new Pins(columns, Map.of());
    }
    Map<Integer, Baseline.Entry> entries = new HashMap<>();
    List<Baseline.Entry> left = new ArrayList<>(baseline);
    BiPredicate<Column, Baseline.Entry> sameNamespace =
        (column, entry) -> Baseline.foreignNamespace(column, rows).equals(entry.namespace());
    // A name that the user chose takes its own entry, and leaves any earlier one to the checks.
    match(
        columns,
        left,
        entries,
        (column, entry) -> column.named() && column.name().equalsIgnoreCase(entry.name()));
    BiPredicate<Column, Baseline.Entry> samePath = unlessNamed(Pins::samePath);
    BiPredicate<Column, Baseline.Entry> onceQualified = unlessNamed(Pins::samePathOnceQualified);
    match(columns, left, entries, sameNamespace.and(samePath));
    match(columns, left, entries, sameNamespace.and(onceQualified));
    // A new version of an XSD often has new namespaces.
    match(columns, left, entries, samePath);
    match(columns, left, entries, onceQualified);
    Map<Integer, String> names = new HashMap<>();
    entries.forEach((position, entry) -> names.put(position, entry.name()));
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).named()) {
        names.put(i, columns.get(i).name());
      }
    }
    List<Column> pinned = ColumnNames.distinct(columns, names);
    for (int i = 0; i < pinned.size(); i++) {
      Baseline.Entry entry = entries.get(i);
      Column.Builder column = pinned.get(i).toBuilder();
      if (entry != null && !pinned.get(i).named()) {
        column.xmlPath(entry.xmlPath());
      }
      // BigQuery neither adds a REQUIRED column nor makes one so.
      if (pinned.get(i).mode() == Mode.REQUIRED
          && (entry == null || entry.mode() == Mode.NULLABLE)) {
        column.mode(Mode.NULLABLE);
      }
      pinned.set(i, column.build());
    }
    return new Pins(pinned, entries);
  }

  private static void match(
      List<Column> columns,
      List<Baseline.Entry> left,
      Map<Integer, Baseline.Entry> entries,
      BiPredicate<Column, Baseline.Entry> same) {
    for (int i = 0; i < columns.size(); i++) {
      for (int j = 0; j < left.size() && !entries.containsKey(i); j++) {
        if (same.test(columns.get(i), left.get(j))) {
          entries.put(i, left.remove(j));
        }
      }
    }
  }

  private static BiPredicate<Column, Baseline.Entry> unlessNamed(
      BiPredicate<Column, Baseline.Entry> same) {
    return (column, entry) -> !column.named() && same.test(column, entry);
  }

  private static boolean samePath(Column column, Baseline.Entry entry) {
    return column.xmlPath().equals(entry.xmlPath())
        && (!entry.xmlPath().isEmpty() || column.name().equals(entry.name()));
  }

  /** A path gains a namespace or type when a sibling of the same name appears. */
  private static boolean samePathOnceQualified(Column column, Baseline.Entry entry) {
    return !entry.xmlPath().isEmpty()
        && (column.type() == entry.type()
            || (column.type() == ColumnType.RECORD && entry.type() == ColumnType.JSON))
        && (XmlPath.plain(column.xmlPath()).equals(entry.xmlPath())
            || column.xmlPath().equals(XmlPath.plain(entry.xmlPath())));
  }
}
