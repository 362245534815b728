package dev.xsdtable.testing.internal.bigquery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.LocalTable;
import dev.xsdtable.testing.internal.Environment;
import dev.xsdtable.testing.internal.RateWindow;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.rows.Column;
import dev.xsdtable.testing.internal.rows.Rows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A table: its definition, its earlier schemas and its visible rows. It is its own lock. */
public final class Table implements LocalTable {
  private record SchemaVersion(Instant since, List<Column> columns) {}

  private final Environment environment;
  private final TableName name;
  private final String location;
  private final Instant created;
  private final List<SchemaVersion> history = new ArrayList<>();
  private final List<Rows> batches = new ArrayList<>();
  private final RateWindow updates = new RateWindow(Duration.ofSeconds(10));
  private Definition definition;
  private Instant modified;
  private long version;
  private long rowCount;

  Table(
      Environment environment,
      TableName name,
      String location,
      Instant created,
      Definition definition) {
    this.environment = environment;
    this.name = name;
    this.location = location;
    this.created = created;
    this.modified = created;
    this.definition = definition;
    history.add(new SchemaVersion(created, definition.columns()));
  }

  public TableName name() {
    return name;
  }

  synchronized Definition definition() {
    return definition;
  }

  public Layout layout() {
    return definition().layout();
  }

  /** Returns the newest schema that the Write API has had time to notice. */
  public synchronized List<Column> noticedColumns() {
    int newest = history.size() - 1;
    Duration delay = environment.limits().schemaDelay();
    while (newest > 0 && !environment.hasPassed(delay, history.get(newest).since())) {
      newest--;
    }
    return history.get(newest).columns();
  }

  /** Makes rows visible, all at once. */
  public synchronized void add(List<Rows> rows) {
    batches.addAll(rows);
    rowCount += rows.stream().mapToLong(Rows::count).sum();
    touch();
  }

  synchronized void truncate() {
    batches.clear();
    rowCount = 0;
  }

  synchronized void redefine(Definition next) {
    if (!next.columns().equals(definition.columns())) {
      history.add(new SchemaVersion(environment.now(), next.columns()));
    }
    definition = next;
    touch();
  }

  /** Carries out {@code tables.patch}, if the etag is "" or the current one. */
  synchronized ObjectNode patch(ObjectNode patch, String ifMatch) {
    if (!ifMatch.isEmpty() && !ifMatch.replace("\"", "").equals(etag())) {
      throw Refusal.conditionNotMet("Precondition check failed.");
    }
    Definition next = definition.with(patch);
    SchemaChanges.ofPatch(name).check(definition.columns(), next.columns());
    if (!next.layout().isPartitionedLike(layout())) {
      throw Refusal.invalid("Cannot change the partitioning of table " + name);
    }
    if (environment.limits().enforceUpdateRates()
        && !updates.admit(environment.now(), partitioning().isPresent() ? 50 : 5)) {
      throw new Refusal(
          403,
          "rateLimitExceeded",
          "Exceeded rate limits: too many table update operations for this table.");
    }
    redefine(next);
    return toJson();
  }

  synchronized ObjectNode toJson() {
    return definition
        .resource()
        .deepCopy()
        .put("kind", "bigquery#table")
        .put("id", name.toString())
        .put("type", "TABLE")
        .put("etag", etag())
        .put("location", location)
        .put("creationTime", Long.toString(created.toEpochMilli()))
        .put("lastModifiedTime", Long.toString(modified.toEpochMilli()))
        .put("numRows", Long.toString(rowCount))
        .set("tableReference", name.toJson());
  }

  /**
   * Returns up to {@code limit} rows from an index on, decoding only the batches that hold them.
   */
  List<Map<String, Object>> rows(long start, long limit) {
    List<Rows> snapshot;
    List<Column> columns;
    synchronized (this) {
      snapshot = List.copyOf(batches);
      columns = definition.columns();
    }
    List<Map<String, Object>> rows = new ArrayList<>();
    long toSkip = start;
    for (Rows batch : snapshot) {
      if (toSkip < batch.count() && rows.size() < limit) {
        batch.decoder().get().stream()
            .skip(toSkip)
            .limit(limit - rows.size())
            .forEach(row -> rows.add(Rows.complete(columns, row)));
      }
      toSkip = Math.max(0, toSkip - batch.count());
    }
    return rows;
  }

  @Override
  public List<Map<String, Object>> rows() {
    return rows(0, Long.MAX_VALUE);
  }

  @Override
  public synchronized long rowCount() {
    return rowCount;
  }

  @Override
  public List<String> columns() {
    return definition().columns().stream()
        .flatMap(Column::flatten)
        .map(column -> column.path() + " " + column.type() + " " + column.mode())
        .toList();
  }

  @Override
  public String schemaJson() {
    JsonNode fields = definition().resource().path("schema").path("fields");
    return fields.isArray() ? fields.toString() : "[]";
  }

  @Override
  public Optional<String> partitioning() {
    return layout().partitioning();
  }

  @Override
  public List<String> clustering() {
    return layout().clustering();
  }

  @Override
  public Instant creationTime() {
    return created;
  }

  private void touch() {
    modified = environment.now();
    version++;
  }

  private String etag() {
    return created.toEpochMilli() + "-" + version;
  }
}
