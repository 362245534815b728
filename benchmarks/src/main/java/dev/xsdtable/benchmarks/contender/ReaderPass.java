package dev.xsdtable.benchmarks.contender;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.read.ReadSettings;
import dev.xsdtable.runtime.internal.read.XmlFileConverter;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.json.JsonOutput;
import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.step.typed.TableBinding;
import dev.xsdtable.runtime.internal.step.typed.TypedConverter;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.schema.internal.model.Mapping;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** All that a load does before its destination: listing, decoding, splitting and converting. */
final class ReaderPass implements Pass {
  private final Inputs inputs =
      new Inputs(
          new Stores(LoadRequest.builder().build()), InputStream.nullInputStream(), warning -> {});
  private final XmlFileConverter converter;
  private final Consumer<RowBatch> sink;
  private long rows;

  private ReaderPass(
      Mapping mapping, IntFunction<RecordConverter> way, int threads, Consumer<RowBatch> sink) {
    this(mapping, way, ReadSettings.of(threads), sink);
  }

  private ReaderPass(
      Mapping mapping,
      IntFunction<RecordConverter> way,
      ReadSettings settings,
      Consumer<RowBatch> sink) {
    this.converter = new XmlFileConverter(mapping, way, settings);
    this.sink = sink;
  }

  static ReaderPass toBatches(Mapping mapping, int threads, boolean fastWay) {
    return new ReaderPass(
        mapping, table -> new Transcoder(mapping, table, fastWay), threads, batch -> {});
  }

  static ReaderPass repairing(Mapping mapping) {
    return new ReaderPass(
        mapping,
        table -> new Transcoder(mapping, table),
        ReadSettings.of(1).with(new Leniency(true, null)),
        batch -> {});
  }

  static ReaderPass toNdjson(Mapping mapping) {
    RowJson json = new RowJson(mapping.tables().get(0).spec().schema());
    JsonOutput lines = new JsonOutput();
    return new ReaderPass(
        mapping,
        table -> new Transcoder(mapping, table),
        1,
        batch -> {
          lines.reset();
          for (int i = 0; i < batch.size(); i++) {
            json.write(batch.bytes(), batch.start(i), batch.end(i) - batch.start(i), lines);
          }
        });
  }

  static <T> ReaderPass typed(TableBinding<T> table) {
    return new ReaderPass(
        table.mapping(), index -> new TypedConverter<>(table, row -> List.of(row)), 1, batch -> {});
  }

  @Override
  public long run(Path folder) {
    rows = 0;
    for (InputFile file : inputs.list(List.of(folder.toString()))) {
      converter.convert(
          file,
          part -> {
            RowBatch batch = part.tables().get(0).rows();
            sink.accept(batch);
            rows += batch.size();
          });
    }
    return rows;
  }
}
