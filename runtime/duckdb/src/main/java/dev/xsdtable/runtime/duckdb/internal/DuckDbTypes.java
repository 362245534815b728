package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.runtime.internal.destination.NarrowDecimals;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TypeParameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes BigQuery columns as DuckDB's, and reads them back. */
final class DuckDbTypes {
  private static final int NUMERIC_SCALE = 9;

  private static final Map<ColumnType, String> NAMES =
      Map.ofEntries(
          Map.entry(ColumnType.STRING, "VARCHAR"),
          Map.entry(ColumnType.BYTES, "BLOB"),
          Map.entry(ColumnType.BOOL, "BOOLEAN"),
          Map.entry(ColumnType.INT64, "BIGINT"),
          Map.entry(ColumnType.FLOAT64, "DOUBLE"),
          Map.entry(
              ColumnType.NUMERIC,
              "DECIMAL(" + NarrowDecimals.PRECISION + "," + NUMERIC_SCALE + ")"),
          Map.entry(
              ColumnType.BIGNUMERIC,
              "DECIMAL(" + NarrowDecimals.PRECISION + "," + NarrowDecimals.SCALE + ")"),
          Map.entry(ColumnType.TIMESTAMP, "TIMESTAMP WITH TIME ZONE"),
          Map.entry(ColumnType.DATETIME, "TIMESTAMP"),
          Map.entry(ColumnType.DATE, "DATE"),
          Map.entry(ColumnType.TIME, "TIME"),
          Map.entry(ColumnType.JSON, "JSON"));
  private static final String STRUCT = "STRUCT(";
  private static final String LIST = "[]";

  private DuckDbTypes() {}

  static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /**
   * Returns the column as DuckDB holds it: with no parameters, and as text if DuckDB lacks its
   * type.
   */
  static Field asStored(Field field) {
    ColumnType type =
        field.type() == ColumnType.RECORD || NAMES.containsKey(field.type())
            ? field.type()
            : ColumnType.STRING;
    return new Field(
        field.name(),
        type,
        field.mode(),
        field.description(),
        field.fields().stream().map(DuckDbTypes::asStored).toList(),
        TypeParameters.NONE);
  }

  /** Returns the column list of a CREATE TABLE. Only a top-level column can be NOT NULL. */
  static String columns(List<Field> fields) {
    return fields.stream()
        .map(field -> member(field) + (field.mode() == Mode.REQUIRED ? " NOT NULL" : ""))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  static String type(Field field) {
    String item =
        field.type() == ColumnType.RECORD
            ? field.fields().stream()
                .map(DuckDbTypes::member)
                .collect(Collectors.joining(", ", STRUCT, ")"))
            : NAMES.getOrDefault(field.type(), "VARCHAR");
    return field.mode() == Mode.REPEATED ? item + LIST : item;
  }

  private static String member(Field field) {
    return quote(field.name()) + " " + type(field);
  }

  /**
   * Reads a column from the type that DuckDB's catalog prints. One that is not of our making, such
   * as INTEGER, comes back as a RANGE, which no row fills, with that type as its description.
   */
  static Field parse(String name, String type, boolean notNull) {
    boolean list = type.endsWith(LIST);
    String item = list ? type.substring(0, type.length() - LIST.length()) : type;
    Mode mode = list ? Mode.REPEATED : notNull ? Mode.REQUIRED : Mode.NULLABLE;
    if (item.startsWith(STRUCT) && item.endsWith(")")) {
      return Field.of(
          name,
          ColumnType.RECORD,
          mode,
          parseMembers(item.substring(STRUCT.length(), item.length() - 1)).toArray(Field[]::new));
    }
    return NAMES.entrySet().stream()
        .filter(entry -> entry.getValue().equals(item))
        .findFirst()
        .map(entry -> Field.of(name, entry.getKey(), mode))
        .orElseGet(
            () -> new Field(name, ColumnType.RANGE, mode, type, List.of(), TypeParameters.NONE));
  }

  /** Reads {@code a BIGINT, "b c" STRUCT(d DATE)[]}. */
  private static List<Field> parseMembers(String members) {
    List<Field> fields = new ArrayList<>();
    for (int start = 0; start < members.length(); ) {
      int space = indexOutside(members, ' ', start);
      int end = indexOutside(members, ',', space);
      String name = members.substring(start, space);
      fields.add(
          parse(
              name.startsWith("\"")
                  ? name.substring(1, name.length() - 1).replace("\"\"", "\"")
                  : name,
              members.substring(space + 1, end),
              false));
      start = end + ", ".length();
    }
    return fields;
  }

  /** Finds a character that is in neither quotes nor parentheses, or else the end. */
  private static int indexOutside(String text, char wanted, int from) {
    int depth = 0;
    char quote = 0;
    for (int at = from; at < text.length(); at++) {
      char c = text.charAt(at);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if (c == '"' || c == '\'') {
        quote = c;
      } else if (c == '(' || c == ')') {
        depth += c == '(' ? 1 : -1;
      } else if (c == wanted && depth == 0) {
        return at;
      }
    }
    return text.length();
  }
}
