package dev.xsdtable.testing.internal.bigquery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.rows.Column;
import java.util.List;

/**
 * What a client has said of a table, found valid.
 *
 * @param resource the table resource, which must not be changed
 */
record Definition(ObjectNode resource, List<Column> columns, Layout layout) {
  private static final int MAX_DESCRIPTION = 16_384;

  static Definition parse(ObjectNode given) {
    ObjectNode resource = given.deepCopy();
    if (resource.path("description").asText().length() > MAX_DESCRIPTION) {
      throw Refusal.invalid("A table's description has at most " + MAX_DESCRIPTION + " characters");
    }
    List<Column> columns = SchemaRules.parse(resource.path("schema").path("fields"));
    return new Definition(resource, columns, Layout.parse(resource, columns));
  }

  /** Returns this definition with a patch merged in. */
  Definition with(JsonNode patch) {
    ObjectNode merged = resource.deepCopy();
    Json.merge(merged, patch);
    return parse(merged);
  }
}
