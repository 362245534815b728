package dev.xsdtable.runtime.internal.read.lines;

import java.util.List;

/** Turns records into rows as JSON. Thread-safe. */
public interface RecordFunction extends AutoCloseable {
  /** For records that are rows already. */
  RecordFunction IDENTITY =
      records -> records.stream().map(record -> new Answer(List.of(record), null)).toList();

  /** Returns one answer for each record, which is text in UTF-8. */
  List<Answer> apply(List<byte[]> records);

  @Override
  default void close() {}
}
