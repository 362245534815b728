package dev.xsdtable.runtime;

/**
 * A column that your code fills. The plugin generates a constant for each {@code column NAME:TYPE}:
 *
 * <pre>{@code
 * new OrdersLoader()
 *     .compute(OrdersTable.TOTAL, order -> order.getPrice().multiply(order.getQuantity()))
 *     .run(args);
 * }</pre>
 *
 * @param <T> the class of the table's records
 * @param <V> the column's Java type, as {@link Row#get} lists them
 */
public interface ComputedColumn<T, V> {
  /** Returns the table that has the column. */
  Table<T> table();

  /** Returns the column's name. */
  String name();

  /** Returns the class of the column's values. */
  Class<V> type();
}
