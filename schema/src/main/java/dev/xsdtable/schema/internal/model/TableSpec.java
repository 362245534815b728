package dev.xsdtable.schema.internal.model;

import dev.xsdtable.schema.TableSchema;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a destination needs to know of a table.
 *
 * @param name the table's name
 * @param description its description, or the empty string
 * @param schema its columns
 * @param partitioning how a new table is partitioned
 * @param clustering the columns by which a new table is clustered
 * @param locations where the XSD declares each column, by its dotted name, and the row, by the
 *     empty name; as far as that is known
 */
public record TableSpec(
    String name,
    String description,
    TableSchema schema,
    @Nullable Partitioning partitioning,
    List<String> clustering,
    Map<String, Location> locations)
    implements Serializable {
  /** Makes a table that comes from no XSD. */
  public TableSpec(
      String name,
      String description,
      TableSchema schema,
      @Nullable Partitioning partitioning,
      List<String> clustering) {
    this(name, description, schema, partitioning, clustering, Map.of());
  }
}
