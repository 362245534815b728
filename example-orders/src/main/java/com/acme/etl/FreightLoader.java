package com.acme.etl;

import com.acme.orders.Order;
import com.acme.orders.bigquery.Loader;
import com.acme.orders.bigquery.OrdersTable;
import dev.xsdtable.runtime.AbstractLoader;
import java.util.List;

/** Loads all customers, and of the orders only those for which freight is charged. */
public final class FreightLoader {
  private FreightLoader() {}

  /** Takes the arguments of the generated {@link Loader}. */
  public static void main(String[] args) {
    create().run(args);
  }

  static AbstractLoader create() {
    return Loader.create().transform(OrdersTable.INSTANCE, FreightLoader::ifCharged);
  }

  /** Each order that a transform returns becomes a row. It may change, drop or split the order. */
  private static List<Order> ifCharged(Order order) {
    return order.getShipInfo().getFreight().signum() > 0 ? List.of(order) : List.of();
  }
}
