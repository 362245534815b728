package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.load.LoadResult;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.Row;

/** Commits what all workers have staged, and then counts it, or fails the pipeline. */
public final class CommitStaged extends PTransform<PCollection<StagedTask>, PCollection<Row>> {
  private static final long serialVersionUID = 1L;

  private static final Schema COUNTS =
      Schema.builder()
          .addStringField("table")
          .addInt64Field("records")
          .addInt64Field("rows")
          .addInt64Field("rejected")
          .addInt64Field("dropped")
          .build();

  private final Delivery delivery;
  private final int planned;

  /** Takes the number of units without which nothing may be committed. */
  public CommitStaged(Delivery delivery, int planned) {
    this.delivery = delivery;
    this.planned = planned;
  }

  @Override
  public PCollection<Row> expand(PCollection<StagedTask> staged) {
    // As a side input, so that the step runs once even if nothing was staged.
    PCollectionView<Iterable<StagedTask>> reports = staged.apply("Gather", View.asIterable());
    return staged
        .getPipeline()
        .apply("Once", Create.of(0))
        .apply("Commit", ParDo.of(new CommitFn(delivery, planned, reports)).withSideInputs(reports))
        // The shuffle keeps a failure of the next step from repeating the commit.
        .apply("Keep", GroupByKey.create())
        .apply("Report", ParDo.of(new ReportFn()))
        .setRowSchema(COUNTS);
  }

  private static final class CommitFn extends DoFn<Integer, KV<Integer, Report>> {
    private static final long serialVersionUID = 1L;

    private final Delivery delivery;
    private final int planned;
    private final PCollectionView<Iterable<StagedTask>> reports;

    CommitFn(Delivery delivery, int planned, PCollectionView<Iterable<StagedTask>> reports) {
      this.delivery = delivery;
      this.planned = planned;
      this.reports = reports;
    }

    @ProcessElement
    public void process(ProcessContext context) {
      context.output(
          KV.of(0, Report.of(Commits.commit(delivery, context.sideInput(reports), planned))));
    }
  }

  private static final class ReportFn extends DoFn<KV<Integer, Iterable<Report>>, Row> {
    private static final long serialVersionUID = 1L;

    @ProcessElement
    public void process(@Element KV<Integer, Iterable<Report>> reports, OutputReceiver<Row> out) {
      Report report = reports.getValue().iterator().next();
      if (!report.errors().isEmpty()) {
        throw new LoadFailedException(report);
      }
      report.counts().forEach(Report::count);
      for (LoadResult.TableResult table : report.toResult().tables()) {
        out.output(
            Row.withSchema(COUNTS)
                .addValues(
                    table.name(), table.records(), table.rows(), table.rejected(), table.dropped())
                .build());
      }
    }
  }
}
