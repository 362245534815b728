package dev.xsdtable.beam;

import dev.xsdtable.beam.internal.ReadFn;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PInput;
import org.apache.beam.sdk.values.POutput;
import org.apache.beam.sdk.values.PValue;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TupleTag;

/**
 * What a read gives: each table's records, and the bad ones. A file that cannot be read at all
 * fails the pipeline.
 *
 * @param <T> the class of a record
 */
public final class Records<T> implements POutput {
  private final Map<String, PCollection<T>> tables;
  private final PCollection<Row> deadLetters;

  Records(Map<String, PCollection<T>> tables, PCollection<Row> deadLetters) {
    this.tables = tables;
    this.deadLetters = deadLetters;
  }

  /** Returns the records of a read that has one table. */
  public PCollection<T> get() {
    if (tables.size() != 1) {
      throw new IllegalStateException("name one of the tables " + tables.keySet());
    }
    return tables.values().iterator().next();
  }

  /** Returns the records of a table. */
  public PCollection<T> get(String table) {
    PCollection<T> records = tables.get(table);
    if (records == null) {
      throw new IllegalArgumentException("there is no " + table + " among " + tables.keySet());
    }
    return records;
  }

  /**
   * Returns the bad records, which are <b>lost unless a step takes them</b>, such as {@link
   * WriteRecords#withDeadLetters}. Their fields are {@code table}, {@code file}, {@code line},
   * {@code path}, {@code error}, {@code xml}, {@code before}, {@code after} and {@code start_line}.
   */
  public PCollection<Row> deadLetters() {
    return deadLetters;
  }

  @Override
  public Pipeline getPipeline() {
    return deadLetters.getPipeline();
  }

  @Override
  public Map<TupleTag<?>, PValue> expand() {
    Map<TupleTag<?>, PValue> outputs = new LinkedHashMap<>();
    tables.forEach((table, records) -> outputs.put(ReadFn.tag(table), records));
    outputs.put(ReadFn.DEAD_LETTERS, deadLetters);
    return outputs;
  }

  @Override
  public void finishSpecifyingOutput(String name, PInput input, PTransform<?, ?> transform) {}
}
