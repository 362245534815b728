package dev.xsdtable.runtime.generated;

import dev.xsdtable.runtime.ComputedColumn;
import dev.xsdtable.runtime.Row;
import dev.xsdtable.runtime.Table;
import dev.xsdtable.runtime.internal.step.typed.TableBinding;
import dev.xsdtable.schema.TableSchema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The base of each generated table. For generated code only.
 *
 * @param <T> the class of the row element
 */
public abstract class GeneratedTable<T> implements Table<T> {
  private final String name;
  private final Class<T> type;
  private final List<Class<?>> objectFactories;
  private final Map<String, String> uncarried = new LinkedHashMap<>();
  private volatile @Nullable TableBinding<T> binding;

  /** Takes the table's name in the mapping, its row's class, and XJC's object factories. */
  protected GeneratedTable(String name, Class<T> type, Class<?>... objectFactories) {
    this.name = name;
    this.type = type;
    this.objectFactories = List.of(objectFactories);
  }

  /** Writes an object's columns. */
  protected abstract void write(T object, RecordWriter out);

  /**
   * Declares, from the constructor, that the JAXB classes would lose or change a column's values.
   * Records are then never read into objects.
   */
  protected final void cannotCarry(String column, String reason) {
    uncarried.put(column, reason);
  }

  /** Returns one of this table's computed columns. */
  protected final <V> ComputedColumn<T, V> computed(String column, Class<V> valueType) {
    return new Computed<>(this, column, valueType);
  }

  private record Computed<T, V>(Table<T> table, String name, Class<V> type)
      implements ComputedColumn<T, V> {}

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final TableSchema schema() {
    return binding().schema();
  }

  @Override
  public final Class<T> type() {
    return type;
  }

  @Override
  public final Row toRow(T object) {
    return binding().toRow(object);
  }

  @Override
  public final String toString() {
    return name;
  }

  /** Made on first use, so that naming a table reads nothing. A race only makes a spare. */
  final TableBinding<T> binding() {
    TableBinding<T> made = binding;
    if (made == null) {
      made =
          new TableBinding<>(
              GeneratedMapping.beside(getClass()),
              name,
              type,
              objectFactories,
              this::write,
              uncarried);
      binding = made;
    }
    return made;
  }
}
