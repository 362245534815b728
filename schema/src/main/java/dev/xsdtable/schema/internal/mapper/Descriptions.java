package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSComponent;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.xsd.Components;
import java.util.Arrays;
import java.util.List;

/** Writes the descriptions of tables and columns, within BigQuery's limits. */
final class Descriptions {
  private static final int COLUMN_LIMIT = 1024;
  private static final int TABLE_LIMIT = 16_384;

  private final Components components;

  Descriptions(Components components) {
    this.components = components;
  }

  /** Describes a column by the first of the components that is documented, and its values. */
  String ofColumn(Content content, XSComponent... sources) {
    String documentation = documentation(sources);
    List<String> allowed =
        content instanceof Content.Value value ? allowed(value.type()) : List.<String>of();
    if (allowed.isEmpty()) {
      return cut(documentation, COLUMN_LIMIT);
    }
    String values = "One of: " + String.join(", ", allowed) + ".";
    int room = Math.max(COLUMN_LIMIT / 2, COLUMN_LIMIT - values.length() - 1);
    return cut((cut(documentation, room) + " " + values).strip(), COLUMN_LIMIT);
  }

  String ofTable(XSComponent... sources) {
    return cut(documentation(sources), TABLE_LIMIT);
  }

  /** Returns every value of a type, if it lists them all. */
  private static List<String> allowed(ValueType type) {
    if (!type.enumeration().isEmpty()) {
      return type.enumeration();
    }
    List<List<String>> members = type.members().stream().map(Descriptions::allowed).toList();
    return members.stream().anyMatch(List::isEmpty)
        ? List.of()
        : members.stream().flatMap(List::stream).distinct().toList();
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
