package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import java.util.Map;

/** Holds back what a transcoder gives for one element. */
final class Captured implements RecordConverter.Output {
  private final RowWriter row = new RowWriter();
  private Notes notes = new Notes();
  private Map<String, String> namespaces = Map.of();
  private Map<String, String> undeclaredFields = Map.of();

  /** Forgets the last element, and takes the namespaces in scope round the next. */
  Captured reset(Map<String, String> inScope, Map<String, String> fields) {
    undeclaredFields = fields;
    row.reset();
    if (!notes.counts().isEmpty()) {
      notes = new Notes();
    }
    namespaces = inScope;
    return this;
  }

  RowWriter written() {
    return row;
  }

  @Override
  public void row(byte[] bytes, int offset, int length) {
    row.writeRaw(bytes, offset, length);
  }

  @Override
  public Notes notes() {
    return notes;
  }

  @Override
  public Map<String, String> namespaces() {
    return namespaces;
  }

  @Override
  public Map<String, String> undeclaredFields() {
    return undeclaredFields;
  }
}
