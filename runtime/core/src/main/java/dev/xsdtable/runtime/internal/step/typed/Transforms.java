package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.Transform;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Mapping;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** Chooses each table's way: the typed one where it has a transform, else the transcoder. */
public final class Transforms {
  private record Step<T>(TableBinding<T> table, Transform<T> transform) {
    RecordConverter newConverter() {
      return new TypedConverter<>(table, transform);
    }
  }

  private final Map<Integer, Step<?>> steps = new TreeMap<>();

  /** Gives a table its one transform. */
  public <T> void add(TableBinding<T> table, Transform<T> transform) {
    if (steps.putIfAbsent(table.index(), new Step<>(table, transform)) != null) {
      throw new IllegalArgumentException(
          "table " + table.table().name() + " already has a transform; join the two into one");
    }
  }

  /** Returns whether no table has a transform. */
  public boolean isEmpty() {
    return steps.isEmpty();
  }

  /**
   * Returns a maker of converters, by the table's position.
   *
   * @throws UsageException if a transformed table has a column that its objects cannot carry
   */
  public IntFunction<RecordConverter> converters(Mapping mapping) {
    steps.values().forEach(step -> step.table().requireCarried());
    Map<Integer, Step<?>> chosen = new HashMap<>(steps);
    return table -> {
      Step<?> step = chosen.get(table);
      return step == null ? new Transcoder(mapping, table) : step.newConverter();
    };
  }
}
