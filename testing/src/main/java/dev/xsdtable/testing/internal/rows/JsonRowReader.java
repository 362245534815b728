package dev.xsdtable.testing.internal.rows;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads lines of NDJSON as a load job does. */
public final class JsonRowReader {
  private final Map<String, Column> columns;
  private final Map<String, JsonRowReader> records = new HashMap<>();
  private final List<Column> required;
  private final boolean ignoreUnknown;

  public JsonRowReader(List<Column> columns, boolean ignoreUnknown) {
    this.columns = Column.index(columns);
    this.required = columns.stream().filter(Column::isRequired).toList();
    this.ignoreUnknown = ignoreUnknown;
    for (Column column : columns) {
      if (column.type() == ColumnType.RECORD) {
        records.put(column.name(), new JsonRowReader(column.fields(), ignoreUnknown));
      }
    }
  }

  /** Returns the line's values by {@link Column#key}, or throws {@link BadRow}. */
  public Map<String, Object> read(String line) {
    try (JsonParser parser = JsonValues.PARSERS.createParser(line)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new BadRow("A row must be a JSON object");
      }
      Map<String, Object> row = record(parser);
      if (parser.nextToken() != null) {
        throw new BadRow("Text follows the row on its line");
      }
      return row;
    } catch (IOException e) {
      throw new BadRow(JsonValues.describe(e));
    }
  }

  private Map<String, Object> record(JsonParser parser) throws IOException {
    Map<String, Object> values = new HashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      String key = Column.key(name);
      Column column = columns.get(key);
      JsonToken token = parser.nextToken();
      if (column == null) {
        if (!ignoreUnknown) {
          throw new BadRow("No such field: " + name);
        }
        parser.skipChildren();
      } else if (token != JsonToken.VALUE_NULL) {
        Object value = column.isRepeated() ? array(column, parser) : value(column, parser);
        if (values.put(key, value) != null) {
          throw new BadRow(column, "Multiple definitions of field");
        }
      }
    }
    for (Column column : required) {
      if (!values.containsKey(Column.key(column.name()))) {
        throw BadRow.missing(column);
      }
    }
    return values;
  }

  private List<Object> array(Column column, JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      throw new BadRow(column, "Repeated field must be imported as a JSON array");
    }
    List<Object> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() == JsonToken.VALUE_NULL) {
        throw new BadRow(column, "Only optional fields can be set to NULL");
      }
      items.add(value(column, parser));
    }
    return items;
  }

  private Object value(Column column, JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (column.type() == ColumnType.JSON) {
      return JsonValues.read(column, parser);
    }
    if (token == JsonToken.START_ARRAY) {
      throw new BadRow(column, "Array specified for non-repeated field");
    }
    if (token != JsonToken.START_OBJECT) {
      return Literals.parse(column, parser.getText());
    }
    JsonRowReader nested = records.get(column.name());
    if (nested == null) {
      throw new BadRow(column, "JSON object specified for non-record field");
    }
    return nested.record(parser);
  }
}
