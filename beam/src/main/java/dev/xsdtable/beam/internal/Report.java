package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.load.LoadResult;
import dev.xsdtable.runtime.internal.row.Notes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.MetricResults;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.metrics.MetricsFilter;

/**
 * What a load did, as named counts. They are Beam's counters, and so reach the launcher on any
 * runner.
 *
 * @param counts the counts, such as {@code filesLoaded} and {@code rows:orders}
 * @param errors why the load, or a file, failed
 */
record Report(Map<String, Long> counts, List<String> errors) implements Serializable {
  static final String FILES_LOADED = "filesLoaded";
  static final String FILES_FAILED = "filesFailed";
  static final String TEXT_BYTES = "textBytes";

  private static final String NAMESPACE = "xsdtable";
  private static final String FILES_SKIPPED = "filesSkipped";
  private static final String RECORDS = "records:";
  private static final String ROWS = "rows:";
  private static final String REJECTED = "rejected:";
  private static final String DROPPED = "dropped:";
  private static final String NOTE = "note:";

  static Report of(LoadResult result) {
    Map<String, Long> counts = new TreeMap<>();
    counts.put(FILES_LOADED, result.filesLoaded());
    counts.put(FILES_SKIPPED, result.filesSkipped());
    counts.put(FILES_FAILED, result.filesFailed());
    counts.put(TEXT_BYTES, result.textBytes());
    for (LoadResult.TableResult table : result.tables()) {
      counts.put(RECORDS + table.name(), table.records());
      counts.put(ROWS + table.name(), table.rows());
      counts.put(REJECTED + table.name(), table.rejected());
      counts.put(DROPPED + table.name(), table.dropped());
    }
    result.notes().counts().forEach((key, count) -> counts.put(name(key), count));
    return new Report(counts, List.copyOf(result.errors()));
  }

  /** Returns the counters of a pipeline that has succeeded. */
  static Report of(MetricResults metrics) {
    Map<String, Long> counts = new TreeMap<>();
    MetricsFilter ours =
        MetricsFilter.builder().addNameFilter(MetricNameFilter.inNamespace(NAMESPACE)).build();
    for (MetricResult<Long> counter : metrics.queryMetrics(ours).getCounters()) {
      counts.merge(
          counter.getName().getName(),
          counter.hasCommitted() ? counter.getCommitted() : counter.getAttempted(),
          Long::sum);
    }
    return new Report(counts, List.of());
  }

  /** Adds to a counter of the current step. */
  static void count(String name, long amount) {
    Metrics.counter(NAMESPACE, name).inc(amount);
  }

  static void count(Notes notes) {
    notes.counts().forEach((key, count) -> count(name(key), count));
  }

  private static String name(Notes.Key key) {
    return NOTE + key.kind() + ":" + key.subject();
  }

  LoadResult toResult() {
    List<LoadResult.TableResult> tables = new ArrayList<>();
    Notes notes = new Notes();
    counts.forEach(
        (name, count) -> {
          if (name.startsWith(ROWS)) {
            String table = name.substring(ROWS.length());
            tables.add(
                new LoadResult.TableResult(
                    table,
                    get(RECORDS + table),
                    count,
                    get(REJECTED + table),
                    get(DROPPED + table)));
          } else if (name.startsWith(NOTE)) {
            String[] parts = name.split(":", 3);
            notes.add(Notes.Kind.valueOf(parts[1]), parts[2], count);
          }
        });
    return new LoadResult(
        get(FILES_LOADED),
        get(FILES_SKIPPED),
        get(FILES_FAILED),
        get(TEXT_BYTES),
        tables,
        notes,
        errors);
  }

  private long get(String name) {
    return counts.getOrDefault(name, 0L);
  }
}
