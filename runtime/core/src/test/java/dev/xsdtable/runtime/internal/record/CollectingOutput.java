package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.runtime.internal.row.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps what a converter gives. */
public class CollectingOutput implements RecordConverter.Output {
  public final List<byte[]> rows = new ArrayList<>();
  private final Notes notes = new Notes();
  private final Map<String, String> namespaces = new HashMap<>();

  @Override
  public void row(byte[] bytes, int offset, int length) {
    rows.add(Arrays.copyOfRange(bytes, offset, offset + length));
  }

  @Override
  public Notes notes() {
    return notes;
  }

  @Override
  public Map<String, String> namespaces() {
    return namespaces;
  }

  /** Returns the notes as {@code KIND subject count}. */
  public List<String> counted() {
    return notes.counts().entrySet().stream()
        .map(note -> note.getKey().kind() + " " + note.getKey().subject() + " " + note.getValue())
        .toList();
  }
}
