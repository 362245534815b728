package dev.xsdtable.beam;

import dev.xsdtable.beam.internal.Decoding;
import dev.xsdtable.beam.internal.Distribute;
import dev.xsdtable.beam.internal.JobFlags;
import dev.xsdtable.beam.internal.LetterRows;
import dev.xsdtable.beam.internal.Plan;
import dev.xsdtable.beam.internal.ReadFn;
import dev.xsdtable.beam.internal.Reading;
import dev.xsdtable.runtime.internal.load.FileTask;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTagList;

/** Reads files as records of some kind. */
final class ReadFiles<T> extends PTransform<PBegin, Records<T>> {
  private static final long serialVersionUID = 1L;

  private final transient JobFlags flags;
  private final Reading reading;
  private final Decoding<T> decoding;

  ReadFiles(JobFlags flags, Reading reading, Decoding<T> decoding) {
    flags.requireNoBookmarks();
    this.flags = flags;
    this.reading = reading;
    this.decoding = decoding;
  }

  @Override
  public Records<T> expand(PBegin begin) {
    List<TableSpec> specs = reading.tables();
    List<Integer> wanted = decoding.tables(reading);
    List<FileTask> files = flags.listFiles().stream().map(f -> new FileTask(f, wanted)).toList();
    TupleTagList tags = TupleTagList.empty();
    for (int table : wanted) {
      tags = tags.and(ReadFn.tag(specs.get(table).name()));
    }
    PCollectionTuple outputs =
        begin
            .apply("Distribute", new Distribute(reading, Plan.of(files, flags.taskBytes(), 1)))
            .apply(
                "Read",
                ParDo.of(new ReadFn<>(reading, decoding))
                    .withOutputTags(ReadFn.DEAD_LETTERS, tags));
    Map<String, PCollection<T>> tables = new LinkedHashMap<>();
    for (int table : wanted) {
      TableSpec spec = specs.get(table);
      tables.put(
          spec.name(), outputs.get(ReadFn.<T>tag(spec.name())).setCoder(decoding.coder(spec)));
    }
    return new Records<>(tables, outputs.get(ReadFn.DEAD_LETTERS).setRowSchema(LetterRows.SCHEMA));
  }
}
