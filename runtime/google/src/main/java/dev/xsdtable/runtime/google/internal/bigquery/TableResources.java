package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.api.client.json.gson.GsonFactory;
import com.google.api.services.bigquery.model.Clustering;
import com.google.api.services.bigquery.model.Table;
import com.google.api.services.bigquery.model.TableFieldSchema;
import com.google.api.services.bigquery.model.TableSchema;
import com.google.api.services.bigquery.model.TimePartitioning;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TypeParameters;
import dev.xsdtable.schema.internal.format.SchemaJson;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Between our tables and the resources of BigQuery's REST API. */
final class TableResources {
  private TableResources() {}

  /** Returns the resource that creates a table. */
  static Table create(TableName name, TableSpec spec) {
    Table table = new Table().setTableReference(name.reference());
    List<TableFieldSchema> fields = overlay(null, spec.schema().fields());
    fields.forEach(field -> field.setDefaultValueExpression(spec.defaults().get(field.getName())));
    table.setSchema(new TableSchema().setFields(fields));
    if (!spec.description().isEmpty()) {
      table.setDescription(spec.description());
    }
    Partitioning partitioning = spec.partitioning();
    if (partitioning != null) {
      table.setTimePartitioning(
          new TimePartitioning()
              .setField(partitioning.column())
              .setType(partitioning.unit().name()));
    }
    if (!spec.clustering().isEmpty()) {
      table.setClustering(new Clustering().setFields(spec.clustering()));
    }
    return table;
  }

  static TableSpec read(TableName name, Table live) {
    if (fieldsOf(live) == null) {
      live.setSchema(new TableSchema().setFields(List.of()));
    }
    try {
      String json = GsonFactory.getDefaultInstance().toString(live);
      return SchemaJson.readTable(json, name.toString()).spec();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns the patch that gives a live table new columns and modes. A patch replaces the whole
   * schema, so all else is copied from the live one: descriptions, policy tags, defaults.
   */
  static Table patch(Table live, List<Field> merged) {
    return new Table().setSchema(new TableSchema().setFields(overlay(fieldsOf(live), merged)));
  }

  /** Returns whether a table has rows. Its count leaves out those that were streamed lately. */
  static boolean holdsRows(Table live) {
    return live.getStreamingBuffer() != null
        || (live.getNumRows() != null && live.getNumRows().signum() > 0);
  }

  /** Returns the number of rows, with BigQuery's estimate of those that were streamed lately. */
  static long countRows(Table live) {
    return Stream.of(
            live.getNumRows(),
            live.getStreamingBuffer() == null ? null : live.getStreamingBuffer().getEstimatedRows())
        .filter(Objects::nonNull)
        .mapToLong(BigInteger::longValue)
        .sum();
  }

  /**
   * Returns the schema for a load job, which gives a column its default only if that leaves it out.
   */
  static TableSchema schemaWithout(Table live, Set<String> columns) {
    return new TableSchema()
        .setFields(
            live.getSchema().getFields().stream()
                .filter(field -> !columns.contains(field.getName()))
                .toList());
  }

  private static @Nullable List<TableFieldSchema> fieldsOf(Table table) {
    return table.getSchema() == null ? null : table.getSchema().getFields();
  }

  private static List<TableFieldSchema> overlay(
      @Nullable List<TableFieldSchema> live, List<Field> wanted) {
    Map<String, TableFieldSchema> fields = new LinkedHashMap<>();
    if (live != null) {
      live.forEach(field -> fields.put(field.getName().toLowerCase(Locale.ROOT), field));
    }
    for (Field field : wanted) {
      TableFieldSchema resource =
          fields.computeIfAbsent(field.name().toLowerCase(Locale.ROOT), key -> newField(field));
      resource.setMode(field.mode().name());
      if (!field.fields().isEmpty()) {
        resource.setFields(overlay(resource.getFields(), field.fields()));
      }
    }
    return new ArrayList<>(fields.values());
  }

  private static TableFieldSchema newField(Field field) {
    TableFieldSchema resource =
        new TableFieldSchema().setName(field.name()).setType(SchemaJson.apiName(field.type()));
    if (!field.description().isEmpty()) {
      resource.setDescription(field.description());
    }
    TypeParameters parameters = field.parameters();
    if (parameters.maxLength() > 0) {
      resource.setMaxLength(parameters.maxLength());
    }
    if (parameters.precision() > 0) {
      resource.setPrecision((long) parameters.precision()).setScale((long) parameters.scale());
    }
    return resource;
  }
}
