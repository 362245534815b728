package dev.xsdtable.benchmarks.data;

import com.acme.orders.Order;
import com.acme.orders.bigquery.OrdersTable;
import dev.xsdtable.runtime.generated.GeneratedMapping;
import dev.xsdtable.runtime.internal.step.typed.TableBinding;
import java.util.Locale;

/** A kind of input. */
public enum Workload {
  ORDERS("Order", Order.class),
  STATEMENTS("Ntry", Entry.class),
  COUNTERS("measInfo", MeasInfo.class),
  /** Orders, a few to a file. */
  SMALL_FILES("Order", Order.class);

  private final String rowTag;
  private final Class<?> rowClass;

  Workload(String rowTag, Class<?> rowClass) {
    this.rowTag = rowTag;
    this.rowClass = rowClass;
  }

  public String rowTag() {
    return rowTag;
  }

  /** Returns the JAXB class of a row. */
  public Class<?> rowClass() {
    return rowClass;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Returns the level at which rows stand; the root's is 1. */
  public int rowDepth() {
    return holdsOrders() ? 2 : 3;
  }

  public boolean holdsOrders() {
    return rowClass == Order.class;
  }

  /** Returns the generated table, with its mapping. */
  public TableBinding<?> table() {
    return switch (this) {
      case ORDERS, SMALL_FILES -> GeneratedMapping.binding(OrdersTable.INSTANCE);
      case STATEMENTS -> GeneratedMapping.binding(StatementsTable.INSTANCE);
      case COUNTERS -> GeneratedMapping.binding(CountersTable.INSTANCE);
    };
  }
}
