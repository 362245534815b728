package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.Transform;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Mapping;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Chooses each table's way: the typed one where it has user code, else the transcoder. */
public final class Transforms {
  private record Step<T>(
      TableBinding<T> table, @Nullable Transform<T> transform, List<Computation<T>> computations) {
    RecordConverter newConverter() {
      return new TypedConverter<>(table, transform, computations);
    }
  }

  private final Map<Integer, Step<?>> steps = new TreeMap<>();

  /** Gives a table its one transform. */
  public <T> void add(TableBinding<T> table, Transform<T> transform) {
    Step<T> step = stepOf(table);
    if (step.transform() != null) {
      throw new IllegalArgumentException(
          "table " + table.table().name() + " already has a transform; join the two into one");
    }
    steps.put(table.index(), new Step<>(table, transform, step.computations()));
  }

  /** Gives a computed column its one function. */
  public <T> void compute(TableBinding<T> table, String column, Function<? super T, ?> function) {
    Step<T> step = stepOf(table);
    if (step.computations().stream().anyMatch(other -> other.column().equals(column))) {
      throw new IllegalArgumentException(
          "column " + table.table().name() + "." + column + " already has a function");
    }
    List<Computation<T>> more = new ArrayList<>(step.computations());
    more.add(new Computation<>(column, function));
    steps.put(table.index(), new Step<>(table, step.transform(), more));
  }

  @SuppressWarnings("unchecked") // A table has one class of records.
  private <T> Step<T> stepOf(TableBinding<T> table) {
    return (Step<T>) steps.getOrDefault(table.index(), new Step<>(table, null, List.of()));
  }

  /** Returns whether no table has user code. */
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
