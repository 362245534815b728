package com.acme.etl;

import com.acme.orders.Order;
import com.acme.orders.bigquery.Loader;
import com.acme.orders.bigquery.OrdersTable;
import dev.xsdtable.beam.Records;
import dev.xsdtable.beam.XsdTableIO;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Filter;

/** A user's pipelines, which the manual shows. */
public final class FreightPipelines {
  private FreightPipelines() {}

  /** Takes the arguments of the generated loader, and Beam's. */
  public static void main(String[] args) {
    System.exit(load(args));
  }

  /** Loads all customers, and of the orders only those for which freight is charged. */
  public static int load(String... args) {
    XsdTableIO io = XsdTableIO.fromArgs(args);
    Pipeline pipeline = Pipeline.create(io.pipelineOptions());
    pipeline.apply(
        io.load(Loader.class)
            .transform(OrdersTable.INSTANCE, order -> charged(order) ? List.of(order) : List.of()));
    return io.run(pipeline, System.err);
  }

  /** Loads the same orders, with a step of Beam's own in the middle. */
  public static int readAndWrite(String... args) {
    XsdTableIO io = XsdTableIO.fromArgs(args);
    Pipeline pipeline = Pipeline.create(io.pipelineOptions());
    Records<Order> orders = pipeline.apply(io.read(OrdersTable.INSTANCE));
    orders
        .get()
        .apply(Filter.by(FreightPipelines::charged))
        .apply(io.write(OrdersTable.INSTANCE).withDeadLetters(orders.deadLetters()));
    return io.run(pipeline, System.err);
  }

  private static boolean charged(Order order) {
    return order.getShipInfo().getFreight().signum() > 0;
  }
}
