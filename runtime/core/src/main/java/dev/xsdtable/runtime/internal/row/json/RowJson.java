package dev.xsdtable.runtime.internal.row.json;

import dev.xsdtable.schema.TableSchema;

/**
 * Writes rows as the NDJSON that {@code bq load} takes: timestamps in ISO 8601 and UTC, decimals
 * and integers beyond 2^53 as strings, bytes in base64, JSON columns nested, and NULLs and empty
 * arrays left out. Not thread-safe.
 */
public final class RowJson {
  private final JsonMember[] members;
  private final JsonRenderer renderer = new JsonRenderer();

  public RowJson(TableSchema schema) {
    members = JsonMember.of(schema.fields());
  }

  /** Appends a row as one line, with its line feed. */
  public void write(byte[] row, int offset, int length, JsonOutput out) {
    renderer.render(members, row, offset, length, out);
    out.write('\n');
  }

  /** Returns a row as JSON, with no line feed. */
  public String toJson(byte[] row, int offset, int length) {
    JsonOutput out = new JsonOutput();
    renderer.render(members, row, offset, length, out);
    return out.toString();
  }
}
