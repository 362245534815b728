package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSComponent;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.xsd.Components;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Writes the descriptions of tables and columns, within BigQuery's limits. */
final class Descriptions {
  private static final int COLUMN_LIMIT = 1024;
  private static final int TABLE_LIMIT = 16_384;

  private static final String ONE_OF = "One of: ";

  private final Components components;

  Descriptions(Components components) {
    this.components = components;
  }

  /** Describes a column by the first of the components that is documented, and its values. */
  String ofColumn(Content content, XSComponent... sources) {
    return ofColumn(documentation(sources), allowed(content));
  }

  /**
   * Describes a column that several versions fill, by the first and by the values of all.
   *
   * @param onlyIn the versions that have it; empty if all do
   */
  static String ofMerged(Collection<Column> origins, String onlyIn) {
    Column first = origins.iterator().next();
    int values = allowed(first.content()).isEmpty() ? -1 : first.description().lastIndexOf(ONE_OF);
    String documentation =
        values < 0 ? first.description() : first.description().substring(0, values);
    return ofColumn(
        ((onlyIn.isEmpty() ? "" : "Only in " + onlyIn + ". ") + documentation).strip(),
        union(origins.stream().map(own -> allowed(own.content())).toList()));
  }

  private static String ofColumn(String documentation, List<String> allowed) {
    if (allowed.isEmpty()) {
      return cut(documentation, COLUMN_LIMIT);
    }
    String values = ONE_OF + String.join(", ", allowed) + ".";
    int room = Math.max(COLUMN_LIMIT / 2, COLUMN_LIMIT - values.length() - 1);
    return cut((cut(documentation, room) + " " + values).strip(), COLUMN_LIMIT);
  }

  String ofTable(XSComponent... sources) {
    return cut(documentation(sources), TABLE_LIMIT);
  }

  private static List<String> allowed(Content content) {
    return content instanceof Content.Value value ? allowed(value.type()) : List.of();
  }

  /** Returns every value of a type, if it lists them all. */
  private static List<String> allowed(ValueType type) {
    if (!type.enumeration().isEmpty()) {
      return type.enumeration();
    }
    return union(type.members().stream().map(Descriptions::allowed).toList());
  }

  private static List<String> union(List<List<String>> lists) {
    return lists.stream().anyMatch(List::isEmpty)
        ? List.of()
        : lists.stream().flatMap(List::stream).distinct().toList();
  }

  private String documentation(XSComponent... sources) {
    return Arrays.stream(sources)
        .map(components::documentation)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static String cut(String text, int limit) {
    return text.length() <= limit ? text : ColumnNames.head(text, limit - 1) + "…";
  }
}
