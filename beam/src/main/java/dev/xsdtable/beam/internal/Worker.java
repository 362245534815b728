package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.load.Conversion;
import dev.xsdtable.runtime.internal.read.FileConverter;
import dev.xsdtable.runtime.internal.read.FileRange;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/** The clients, threads and Python processes with which one {@code DoFn} reads files. */
final class Worker implements AutoCloseable {
  private final Inputs inputs;
  private final FileConverter converter;

  Worker(Reading reading) {
    this(reading, reading::converters);
  }

  Worker(Reading reading, Function<Conversion, IntFunction<RecordConverter>> converters) {
    ShippedFunction function = reading.function();
    Conversion conversion = reading.conversion(function == null ? null : function.install());
    inputs = JobFlags.inputs(reading.settings().endpoints());
    converter =
        conversion.open(converters.apply(conversion), reading.readSettings(), inputs, System.err);
  }

  InputFile open(Task.Input input) {
    return inputs.reopen(input.file());
  }

  List<FileRange> split(InputFile file, long pieceBytes) {
    return converter.split(file, pieceBytes);
  }

  /** Converts as much of a file as a task has. */
  void convert(Task task, InputFile file, Consumer<ChunkRows> out) {
    FileRange piece = task.piece();
    converter.convert(file, piece == null ? FileRange.whole(file.size()) : piece, out);
  }

  @Override
  public void close() {
    converter.close();
  }
}
