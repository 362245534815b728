package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.load.FileTask;
import dev.xsdtable.runtime.internal.load.Staged;
import dev.xsdtable.runtime.internal.load.Stager;
import dev.xsdtable.runtime.internal.load.Targets;
import dev.xsdtable.runtime.internal.read.FileConverter;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.schema.internal.FailureException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Stages the files of a task, as a load on one machine stages all of its own. */
public final class StageFn extends WorkerFn<StagedTask> {
  private static final long serialVersionUID = 1L;

  /** A forecast from one task is rough, so it must be this far past a limit. */
  private static final int FORECAST_MARGIN = 2;

  private final Delivery delivery;
  private final long taskBytes;
  private final long jobBytes;
  private transient @Nullable Targets targets;

  public StageFn(Reading reading, Delivery delivery, Plan plan) {
    super(reading);
    this.delivery = delivery;
    this.taskBytes = plan.taskBytes();
    this.jobBytes = plan.tasks().stream().mapToLong(Task::bytes).sum();
  }

  @ProcessElement
  public void process(@Element Task task, OutputReceiver<StagedTask> out) {
    StagedTask result;
    try {
      result = stage(task);
    } catch (FailureException e) {
      throw LoadFailedException.of(e);
    }
    for (int i = 0; i < delivery.tables().size(); i++) {
      Report.count(
          "stagedRows:" + delivery.tables().get(i).name(), result.staged().tables().get(i).rows());
    }
    out.output(result);
  }

  private StagedTask stage(Task task) {
    if (targets == null) {
      targets = delivery.open();
    }
    Worker worker = worker();
    Measuring converter = new Measuring(worker, task, delivery.tables().size());
    Map<String, String> failures = new ConcurrentHashMap<>();
    List<FileTask> files =
        task.inputs().stream()
            .map(input -> new FileTask(worker.open(input), input.tables()))
            .toList();
    // Only the runner's own thread can count metrics, so progress is counted when a task ends.
    Staged staged =
        new Stager(
                delivery.tables(),
                delivery.options(),
                targets,
                converter,
                Delivery::warn,
                (file, reason) -> failures.put(file.id(), reason),
                () -> false)
            .stageAll(files, 0)
            .orElseThrow();
    long rowBytes = converter.largestTable();
    if (!delivery.hasBookmarks() && task.bytes() > taskBytes / 2) {
      double forecast = (double) rowBytes / task.bytes() * jobBytes / FORECAST_MARGIN;
      Delivery.limits(targets.destination())
          .check((long) forecast, Duration.between(delivery.time(), Instant.now()));
    }
    return new StagedTask(task, staged, Map.copyOf(failures), rowBytes);
  }

  @Override
  @Teardown
  public void close() {
    super.close();
    if (targets != null) {
      targets.close();
      targets = null;
    }
  }

  /** Converts a task's share of each file, and measures the rows of its latest conversion. */
  private static final class Measuring implements FileConverter {
    private final Worker worker;
    private final Task task;
    private final int tables;
    private final Map<String, long[]> rowBytes = new ConcurrentHashMap<>();

    Measuring(Worker worker, Task task, int tables) {
      this.worker = worker;
      this.task = task;
      this.tables = tables;
    }

    @Override
    public void convert(InputFile file, Consumer<ChunkRows> out) {
      long[] bytes = new long[tables];
      worker.convert(
          task,
          file,
          part -> {
            Arrays.setAll(
                bytes, table -> bytes[table] + part.tables().get(table).rows().byteSize());
            out.accept(part);
          });
      rowBytes.put(file.id(), bytes);
    }

    long largestTable() {
      return IntStream.range(0, tables)
          .mapToLong(table -> rowBytes.values().stream().mapToLong(bytes -> bytes[table]).sum())
          .max()
          .orElse(0);
    }

    @Override
    public void close() {}
  }
}
