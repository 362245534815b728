package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.ListedFile;
import dev.xsdtable.runtime.internal.read.FileRange;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.transforms.Values;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.w3c.dom.Element;

/**
 * Splits the large files of a plan, and spreads all tasks over the workers. The keys of its
 * shuffles are not random, so a runner that computes lost output again sends each task the same
 * way.
 */
public final class Distribute extends PTransform<PBegin, PCollection<Task>> {
  private static final long serialVersionUID = 1L;

  private final Reading reading;
  private final transient Plan plan;

  public Distribute(Reading reading, Plan plan) {
    this.reading = reading;
    this.plan = plan;
  }

  @Override
  public PCollection<Task> expand(PBegin begin) {
    PCollection<Task> planned =
        begin.apply("Plan", Create.of(plan.tasks()).withCoder(SerializableCoder.of(Task.class)));
    // Keys without gaps are dealt evenly, whatever the number of partitions.
    int[] firstKeys = new int[plan.tasks().size() + 1];
    for (Task task : plan.tasks()) {
      firstKeys[task.unit() + 1] = firstKeys[task.unit()] + plan.mostPieces(task);
    }
    PCollection<Task> split =
        spread("files", planned, Task::unit)
            .apply("Split", ParDo.of(new SplitFn(reading, plan.taskBytes())));
    return spread("tasks", split, task -> firstKeys[task.unit()] + task.index());
  }

  private static PCollection<Task> spread(
      String what, PCollection<Task> tasks, SerializableFunction<Task, Integer> key) {
    return tasks
        .apply("Number " + what, WithKeys.of(key).withKeyType(TypeDescriptors.integers()))
        .apply("Spread " + what, GroupByKey.create())
        .apply("Take " + what, Values.create())
        .apply("Unpack " + what, Flatten.iterables());
  }

  private static final class SplitFn extends WorkerFn<Task> {
    private static final long serialVersionUID = 1L;

    private final long pieceBytes;

    SplitFn(Reading reading, long pieceBytes) {
      super(reading);
      this.pieceBytes = pieceBytes;
    }

    @ProcessElement
    public void process(@Element Task task, OutputReceiver<Task> out) {
      boolean large = task.inputs().size() == 1 && task.bytes() > pieceBytes;
      (large ? split(task) : List.of(task)).forEach(out::output);
    }

    private List<Task> split(Task task) {
      Task.Input input = task.inputs().get(0);
      try {
        InputFile file = worker().open(input);
        List<FileRange> pieces = worker().split(file, pieceBytes);
        // Else each piece would read all of a local file for its checksum.
        ListedFile listed =
            reading.settings().checksums()
                ? input.file().withChecksum(file.checksum())
                : input.file();
        List<Task.Input> inputs = List.of(new Task.Input(listed, input.tables()));
        return IntStream.range(0, pieces.size())
            .mapToObj(i -> new Task(task.unit(), inputs, pieces.get(i), i, pieces.size()))
            .toList();
      } catch (FileFailedException | IOException e) {
        // The step that reads the file knows what a failure means to the load.
        return List.of(task);
      }
    }
  }
}
