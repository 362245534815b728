package dev.xsdtable.testing.internal.bigquery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.rows.Column;
import dev.xsdtable.testing.internal.rows.ColumnType;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads the JSON of a table's schema, and refuses one that BigQuery would. */
final class SchemaRules {
  private static final int MAX_COLUMNS = 10_000;
  private static final int MAX_RECORD_DEPTH = 15;
  private static final int MAX_DESCRIPTION = 1_024;

  /** Flexible column names, which include the standard ones. */
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}\\p{Pc}\\p{Pd}\\p{M}\\s&%=+:'<>#|]{1,300}");

  private static final Pattern RESERVED_PREFIX =
      Pattern.compile(
          "_TABLE_|_FILE_|_PARTITION|_ROW_TIMESTAMP|__ROOT__|_COLIDENTIFIER"
              + "|_CHANGE_(SEQUENCE_NUMBER|TYPE|TIMESTAMP)",
          Pattern.CASE_INSENSITIVE);

  private SchemaRules() {}

  /** Reads an array of fields, and respells their types in it as the service does. */
  static List<Column> parse(JsonNode fields) {
    List<Column> columns = parse(fields, "", 1);
    long count = columns.stream().flatMap(Column::flatten).count();
    if (count > MAX_COLUMNS) {
      throw Refusal.invalid("Too many columns: " + count + ", where the limit is " + MAX_COLUMNS);
    }
    return columns;
  }

  private static List<Column> parse(JsonNode fields, String parent, int depth) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (JsonNode field : fields) {
      if (!fields.isArray() || !(field instanceof ObjectNode object)) {
        throw Refusal.invalid("A schema's fields must be an array of objects");
      }
      Column column = column(object, parent, depth);
      if (columns.putIfAbsent(Column.key(column.name()), column) != null) {
        throw Refusal.invalid("Field " + column.path() + " already exists in schema");
      }
    }
    return List.copyOf(columns.values());
  }

  private static Column column(ObjectNode field, String parent, int depth) {
    String name = field.path("name").asText("");
    String path = parent + name;
    if (!NAME.matcher(name).matches()) {
      throw Refusal.invalid(
          "Invalid field name \""
              + path
              + "\". Fields must contain the allowed characters, and be at most 300 characters long.");
    }
    if (RESERVED_PREFIX.matcher(name).lookingAt()) {
      throw Refusal.invalid("Invalid field name \"" + path + "\". Its prefix is reserved.");
    }
    String description = field.path("description").asText("");
    if (description.codePointCount(0, description.length()) > MAX_DESCRIPTION) {
      throw invalid(path, "has a description longer than " + MAX_DESCRIPTION + " characters");
    }
    String typeName = field.path("type").asText("");
    ColumnType type =
        ColumnType.named(typeName)
            .orElseThrow(() -> invalid(path, "has an invalid or unmodelled type: " + typeName));
    field.put("type", type.restName());

    boolean record = type == ColumnType.RECORD;
    if (record && depth > MAX_RECORD_DEPTH) {
      throw invalid(path, "is too deeply nested: the limit is 15 levels of RECORD");
    }
    List<Column> children = parse(field.path("fields"), path + ".", depth + 1);
    if (record == children.isEmpty()) {
      throw invalid(
          path, record ? "is type RECORD but has no schema" : "is no RECORD but has fields");
    }
    checkParameters(field, path, type);
    int precision = field.path("precision").asInt();
    return new Column(
        name,
        path,
        type,
        mode(field, path),
        children,
        field.path("maxLength").asLong(),
        precision,
        precision > 0 ? field.path("scale").asInt() : type.maxScale(),
        field.path("roundingMode").asText().equals("ROUND_HALF_EVEN")
            ? RoundingMode.HALF_EVEN
            : RoundingMode.HALF_UP,
        defaultSql(field, path, depth));
  }

  private static String defaultSql(JsonNode field, String path, int depth) {
    String sql = field.path("defaultValueExpression").asText("").strip();
    if (!sql.isEmpty() && depth > 1) {
      throw invalid(path, "cannot have a default value, which only a top-level field can");
    }
    return sql.equalsIgnoreCase("NULL") ? "" : sql;
  }

  private static Column.Mode mode(JsonNode field, String path) {
    String mode = field.path("mode").asText("NULLABLE");
    return Arrays.stream(Column.Mode.values())
        .filter(known -> known.name().equalsIgnoreCase(mode))
        .findFirst()
        .orElseThrow(() -> invalid(path, "has an invalid mode: " + mode));
  }

  private static void checkParameters(JsonNode field, String path, ColumnType type) {
    boolean sized = type == ColumnType.STRING || type == ColumnType.BYTES;
    if (field.hasNonNull("maxLength") && (!sized || field.path("maxLength").asLong() < 1)) {
      throw invalid(path, "cannot have this maxLength");
    }
    if (field.hasNonNull("precision") || field.hasNonNull("scale")) {
      boolean decimal = type == ColumnType.NUMERIC || type == ColumnType.BIGNUMERIC;
      int precision = field.path("precision").asInt();
      int scale = field.path("scale").asInt();
      if (!decimal
          || scale < 0
          || scale > type.maxScale()
          || precision < Math.max(1, scale)
          || precision > scale + (type == ColumnType.NUMERIC ? 29 : 38)) {
        throw invalid(path, "cannot have precision " + precision + " and scale " + scale);
      }
    }
  }

  private static Refusal invalid(String path, String problem) {
    return Refusal.invalid("Field " + path + " " + problem);
  }
}
