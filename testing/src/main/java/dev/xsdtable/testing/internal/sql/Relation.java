package dev.xsdtable.testing.internal.sql;

import dev.xsdtable.testing.internal.rows.Column;
import dev.xsdtable.testing.internal.rows.ColumnType;
import dev.xsdtable.testing.internal.rows.SqlValues;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows in the course of a statement.
 *
 * @param rows for each, a value for each column, as {@link LocalTable#rows} has them
 */
public record Relation(List<Heading> columns, List<List<@Nullable Object>> rows) {
  /** A column, with the alias of the table that it comes from; either name may be empty. */
  public record Heading(String alias, String name, Type type) {}

  /** Returns the rows of a table. */
  public static Relation of(List<Column> columns, List<Map<String, Object>> rows) {
    return new Relation(
        columns.stream().map(column -> new Heading("", column.name(), Type.of(column))).toList(),
        rows.stream().<List<@Nullable Object>>map(row -> new ArrayList<>(row.values())).toList());
  }

  /** Returns the value of a parameter, or the items of an array, from their texts. */
  public static Relation ofTexts(ColumnType type, List<String> texts) {
    return new Relation(
        List.of(new Heading("", "", Type.of(type))),
        texts.stream()
            .<List<@Nullable Object>>map(
                text -> Collections.singletonList(SqlValues.parse(type, text)))
            .toList());
  }

  Relation as(String alias) {
    return new Relation(
        columns.stream().map(column -> new Heading(alias, column.name, column.type)).toList(),
        rows);
  }

  static <T extends @Nullable Object> List<T> concat(List<T> first, List<T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }
}
