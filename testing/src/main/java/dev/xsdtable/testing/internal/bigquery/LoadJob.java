package dev.xsdtable.testing.internal.bigquery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.internal.Environment;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.rows.Column;
import dev.xsdtable.testing.internal.rows.Defaults;
import dev.xsdtable.testing.internal.rows.JsonRowReader;
import dev.xsdtable.testing.internal.storage.ObjectName;
import dev.xsdtable.testing.internal.storage.ObjectStore;
import dev.xsdtable.testing.internal.storage.StoredObject;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** A load of NDJSON from Cloud Storage, which changes its table entirely or not at all. */
final class LoadJob {
  private static final int MAX_URIS = 10_000;
  private static final int MAX_PARTITIONS = 4_000;
  private static final Set<String> DISPOSITIONS =
      Set.of("WRITE_APPEND", "WRITE_EMPTY", "WRITE_TRUNCATE", "WRITE_TRUNCATE_DATA");

  private final ObjectNode config;
  private final Catalog catalog;
  private final ObjectStore objects;
  private final Environment environment;
  private final TableName destination;
  private final List<String> uris;
  private final String disposition;

  /** Refuses at once what the service refuses on insertion; all else fails the running job. */
  LoadJob(
      String project,
      ObjectNode config,
      Catalog catalog,
      ObjectStore objects,
      Environment environment) {
    this.config = config;
    this.catalog = catalog;
    this.objects = objects;
    this.environment = environment;
    JsonNode table = config.path("destinationTable");
    destination =
        new TableName(
            table.path("projectId").asText(project),
            table.path("datasetId").asText(),
            table.path("tableId").asText());
    uris = Json.strings(config.path("sourceUris"));
    disposition = config.path("writeDisposition").asText("WRITE_APPEND");
    if (!config.path("sourceFormat").asText().equals("NEWLINE_DELIMITED_JSON")) {
      throw Refusal.notModelled("loads of any format but NEWLINE_DELIMITED_JSON");
    }
    if (config.path("autodetect").asBoolean() || config.path("maxBadRecords").asInt() > 0) {
      throw Refusal.notModelled("autodetect or maxBadRecords");
    }
    if (uris.isEmpty() || uris.size() > MAX_URIS) {
      throw Refusal.invalid("A load has 1 to " + MAX_URIS + " source URIs, not " + uris.size());
    }
    if (!DISPOSITIONS.contains(disposition)) {
      throw Refusal.invalid("Invalid value for writeDisposition: " + disposition);
    }
  }

  TableName destination() {
    return destination;
  }

  /** Loads the files and returns the statistics, or throws the job's error. */
  ObjectNode run() {
    Optional<Table> existing = catalog.find(destination);
    ObjectNode given = config.deepCopy().retain("schema", "timePartitioning", "clustering");
    Definition definition = existing.isPresent() ? changed(existing.get(), given) : created(given);
    // With a schema of its own, a job knows no other columns, though the table may have more.
    List<Column> columns =
        given.hasNonNull("schema")
            ? Definition.parse(given.retain("schema")).columns()
            : definition.columns();
    NdjsonFiles files =
        new NdjsonFiles(
            new JsonRowReader(columns, config.path("ignoreUnknownValues").asBoolean()),
            definition.layout(),
            environment.limits().keepRows());
    uris.forEach(uri -> expand(uri).forEach(files::read));
    if (files.partitions() > MAX_PARTITIONS) {
      throw new Refusal(
          400,
          "resourcesExceeded",
          "Too many partitions produced by query, allowed %s, query produces at least %s partitions"
              .formatted(MAX_PARTITIONS, files.partitions()));
    }
    // Only a column that the job's schema lacks gets its default; one that a row lacks is NULL.
    Set<String> known = Column.index(columns).keySet();
    Defaults defaults =
        new Defaults(
            definition.columns().stream()
                .filter(column -> column.hasDefault() && !known.contains(Column.key(column.name())))
                .toList(),
            environment.now());
    Table table = existing.orElseGet(() -> catalog.createTable(destination, definition.resource()));
    synchronized (table) {
      if (disposition.startsWith("WRITE_TRUNCATE")) {
        table.truncate();
      }
      table.redefine(definition);
      table.add(files.rows().stream().map(defaults::applyTo).toList());
    }
    return files.statistics();
  }

  private Definition created(ObjectNode given) {
    if (config.path("createDisposition").asText().equals("CREATE_NEVER")) {
      throw Refusal.notFound("Not found: Table " + destination);
    }
    Definition definition = Definition.parse(given);
    if (definition.columns().isEmpty()) {
      throw Refusal.invalid("No schema specified on job or table.");
    }
    return definition;
  }

  /** Returns the definition that an existing table will have after the job. */
  private Definition changed(Table table, ObjectNode given) {
    Definition current = table.definition();
    if (disposition.equals("WRITE_EMPTY") && table.rowCount() > 0) {
      throw Catalog.duplicate("Table " + destination);
    }
    Definition proposed = Definition.parse(current.resource().deepCopy().setAll(given));
    if (!proposed.layout().isPartitionedLike(current.layout())
        || !proposed.layout().clustering().equals(current.layout().clustering())) {
      throw Refusal.invalid(
          "Incompatible table partitioning specification. Expects %s, but the job has %s"
              .formatted(current.layout(), proposed.layout()));
    }
    if (disposition.equals("WRITE_TRUNCATE")) {
      return proposed;
    }
    List<String> options = Json.strings(config.path("schemaUpdateOptions"));
    boolean updates = !options.isEmpty();
    new SchemaChanges(
            destination,
            updates,
            options.contains("ALLOW_FIELD_ADDITION"),
            options.contains("ALLOW_FIELD_RELAXATION"))
        .check(current.columns(), proposed.columns());
    return updates ? proposed : current;
  }

  /** A URI may have one asterisk, which also matches slashes. */
  private List<StoredObject> expand(String uri) {
    String[] parts = uri.split("\\*", -1);
    if (parts.length > 2) {
      throw Refusal.invalid("A source URI has at most one wildcard: " + uri);
    }
    ObjectName prefix = ObjectName.parse(parts[0]);
    Predicate<String> restMatches =
        parts.length == 1 ? String::isEmpty : rest -> rest.endsWith(parts[1]);
    List<StoredObject> found =
        objects.startingWith(prefix).stream()
            .filter(
                object -> restMatches.test(object.name().name().substring(prefix.name().length())))
            .toList();
    if (found.isEmpty()) {
      throw Refusal.notFound("Not found: URI " + uri);
    }
    return found;
  }
}
