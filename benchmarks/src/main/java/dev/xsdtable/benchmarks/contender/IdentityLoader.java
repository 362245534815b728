package dev.xsdtable.benchmarks.contender;

import dev.xsdtable.benchmarks.orders.bigquery.Loader;
import dev.xsdtable.benchmarks.orders.bigquery.OrdersTable;
import java.util.List;

/** A user's main class for the orders, whose transform returns each record as it is. */
public final class IdentityLoader {
  private IdentityLoader() {}

  public static void main(String[] args) {
    Loader.create().transform(OrdersTable.INSTANCE, List::of).run(args);
  }
}
