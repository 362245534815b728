package dev.xsdtable.beam.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.destination.UniqueNames;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.load.Staged;
import dev.xsdtable.runtime.internal.load.TableStaging;
import dev.xsdtable.runtime.internal.load.Targets;
import dev.xsdtable.runtime.internal.read.DeadLetterFormat;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.KV;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Stages one of the {@link Shards} of a write. */
public final class StageShardFn extends DoFn<KV<Integer, Iterable<byte[]>>, StagedTask> {
  private static final long serialVersionUID = 1L;
  private static final int BATCH_BYTES = 256 << 10;
  private static final int BATCH_ROWS = 4096;

  /** Stands in messages and dead letters where a load has the name of a file. */
  private static final String ORIGIN = "the pipeline";

  private final Delivery delivery;
  private transient @Nullable Targets targets;

  public StageShardFn(Delivery delivery) {
    this.delivery = delivery;
  }

  @ProcessElement
  public void process(
      @Element KV<Integer, Iterable<byte[]>> shard, OutputReceiver<StagedTask> out) {
    if (targets == null) {
      targets = delivery.open();
    }
    TableSpec table = delivery.tables().get(0);
    String letters = delivery.options().deadLetters();
    StagedTask result;
    try (TableStaging staging = new TableStaging(targets.destination(), table)) {
      Filling filling =
          new Filling(table, staging, letters == null ? null : targets.folders().apply(letters));
      shard.getValue().forEach(filling::add);
      result = filling.finish(shard.getKey());
    } catch (FailureException e) {
      throw LoadFailedException.of(e);
    }
    out.output(result);
  }

  @Teardown
  public void close() {
    if (targets != null) {
      targets.close();
      targets = null;
    }
  }

  /** A shard on its way to the stage, in batches. */
  private static final class Filling {
    private final TableSpec table;
    private final TableStaging staging;
    private final @Nullable Folder deadLetters;
    private final RowWriter batch = new RowWriter();
    private final int[] ends = new int[BATCH_ROWS];
    private int size;
    private long records;
    private long rowBytes;

    // The destination refuses rows on threads of its own.
    private final AtomicLong rows = new AtomicLong();
    private final AtomicReference<RuntimeException> failure = new AtomicReference<>();

    Filling(TableSpec table, TableStaging staging, @Nullable Folder deadLetters) {
      this.table = table;
      this.staging = staging;
      this.deadLetters = deadLetters;
    }

    void add(byte[] entry) {
      records++;
      if (entry[0] == Shards.LETTER) {
        reject(DeadLetterFormat.read(new String(entry, 1, entry.length - 1, UTF_8), ORIGIN));
        return;
      }
      batch.writeRaw(entry, 1, entry.length - 1);
      ends[size++] = batch.size();
      if (size == BATCH_ROWS || batch.size() >= BATCH_BYTES) {
        flush();
      }
    }

    private void flush() {
      byte[] bytes = batch.toByteArray();
      int[] bounds = Arrays.copyOf(ends, size);
      RowBatch full =
          new RowBatch(bytes, bounds, size, (row, error) -> letter(bytes, bounds, row, error));
      rows.addAndGet(size);
      rowBytes += bytes.length;
      staging.write(new ChunkRows.TableRows(full, List.of(), records, 0), 0, this::refused);
      batch.reset();
      size = 0;
      records = 0;
      rethrow();
    }

    private DeadLetter letter(byte[] bytes, int[] bounds, int row, String error) {
      int start = row == 0 ? 0 : bounds[row - 1];
      String json = new RowJson(table.schema()).toJson(bytes, start, bounds[row] - start);
      return new DeadLetter(table.name(), ORIGIN, 0, "", error, json, "", "");
    }

    private void refused(DeadLetter letter) {
      rows.decrementAndGet();
      try {
        reject(letter);
      } catch (RuntimeException e) {
        failure.compareAndSet(null, e);
      }
    }

    private void reject(DeadLetter letter) {
      if (deadLetters == null) {
        throw new FailureException(letter.message());
      }
      staging.reject(letter, deadLetters);
    }

    private void rethrow() {
      RuntimeException first = failure.get();
      if (first != null) {
        throw first;
      }
    }

    StagedTask finish(int shard) {
      flush();
      staging.finishRows();
      rethrow();
      Staged.Table share = staging.finish(List.of(new LoadedFile(ORIGIN, "", "", rows.get())));
      Staged staged = new Staged(UniqueNames.next(), List.of(share), Map.of(), 0);
      return new StagedTask(Task.whole(shard, List.of()), staged, Map.of(), rowBytes);
    }
  }
}
