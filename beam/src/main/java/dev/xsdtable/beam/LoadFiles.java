package dev.xsdtable.beam;

import dev.xsdtable.beam.internal.CommitStaged;
import dev.xsdtable.beam.internal.Delivery;
import dev.xsdtable.beam.internal.Distribute;
import dev.xsdtable.beam.internal.JobFlags;
import dev.xsdtable.beam.internal.Plan;
import dev.xsdtable.beam.internal.Reading;
import dev.xsdtable.beam.internal.StageFn;
import dev.xsdtable.runtime.Table;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;

/**
 * Loads files into tables. Workers stage the rows where nobody sees them, and one step commits what
 * they report, so a bundle that fails, is retried or runs twice adds nothing.
 *
 * <p>The output comes after the commit. It has a row for each table, with the fields {@code table},
 * {@code records}, {@code rows}, {@code rejected} and {@code dropped}. Where the command would exit
 * with status 1, the pipeline fails.
 */
public final class LoadFiles extends PTransform<PBegin, PCollection<Row>> {
  private static final long serialVersionUID = 1L;

  private final transient JobFlags flags;
  private final Reading reading;

  LoadFiles(JobFlags flags, Reading reading) {
    this.flags = flags;
    this.reading = reading;
  }

  /**
   * Returns this load with each record of a table passed through a step of yours, as {@link
   * AbstractLoader#transform} does on one machine.
   */
  public <T> LoadFiles transform(Table<T> table, SerializableTransform<T> transform) {
    return new LoadFiles(flags, reading.with(table, transform));
  }

  @Override
  public PCollection<Row> expand(PBegin begin) {
    Delivery.Launch launch = Delivery.launch(reading.tables(), flags.delivery(), flags.listFiles());
    Plan plan = Plan.of(launch.files(), flags.taskBytes(), launch.delivery().streamsPerTask());
    return begin
        .apply("Distribute", new Distribute(reading, plan))
        .apply("Stage", ParDo.of(new StageFn(reading, launch.delivery(), plan)))
        .apply("Commit", new CommitStaged(launch.delivery(), plan.tasks().size()));
  }
}
