package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.List;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TupleTag;
import org.w3c.dom.Element;

/**
 * Reads the files of a task, and outputs their records and dead letters.
 *
 * @param <T> the class of a record
 */
public final class ReadFn<T> extends WorkerFn<Row> {
  public static final TupleTag<Row> DEAD_LETTERS = new TupleTag<>("dead letters");

  private static final long serialVersionUID = 1L;

  private final Decoding<T> decoding;
  private final List<TableSpec> tables;

  public ReadFn(Reading reading, Decoding<T> decoding) {
    super(reading);
    this.decoding = decoding;
    this.tables = reading.tables();
  }

  /** Returns the tag of a table's records. */
  public static <T> TupleTag<T> tag(String table) {
    return new TupleTag<>("table " + table);
  }

  @Override
  Worker newWorker() {
    return new Worker(reading, decoding::converters);
  }

  @ProcessElement
  public void process(@Element Task task, ProcessContext context) {
    try {
      for (Task.Input input : task.inputs()) {
        worker().convert(task, worker().open(input), part -> output(part, input.tables(), context));
        Report.count(Report.FILES_LOADED, task.index() == 0 ? 1 : 0);
      }
    } catch (FailureException e) {
      throw LoadFailedException.of(e);
    }
  }

  private void output(ChunkRows part, List<Integer> wanted, ProcessContext context) {
    for (int position : wanted) {
      TableSpec table = tables.get(position);
      ChunkRows.TableRows share = part.tables().get(position);
      TupleTag<T> tag = tag(table.name());
      decoding.decode(table, share.rows(), record -> context.output(tag, record));
      share.rejects().forEach(letter -> context.output(LetterRows.toRow(letter)));
      Report.count("recordsRead:" + table.name(), share.records());
      Report.count("badRecords:" + table.name(), share.rejects().size());
    }
    Report.count(Report.TEXT_BYTES, part.textBytes());
    Report.count(part.notes());
  }
}
