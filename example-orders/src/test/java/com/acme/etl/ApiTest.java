package com.acme.etl;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.orders.Order;
import com.acme.orders.bigquery.Loader;
import com.acme.orders.bigquery.OrdersTable;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.LoadResult;
import dev.xsdtable.runtime.XmlRecord;
import dev.xsdtable.runtime.google.GoogleOptions;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Loads and reads from Java, as a service would. */
@ExtendWith(LocalCloudExtension.class)
class ApiTest {
  @Test
  void aLoadReturnsWhatItDid(LocalCloud cloud) {
    cloud.createDataset("acme:sales");
    LoadRequest request =
        LoadRequest.builder()
            .from("data/*.xml")
            .to("acme:sales")
            .option(GoogleOptions.BIGQUERY_ENDPOINT, cloud.httpEndpoint())
            .option(GoogleOptions.BIGQUERY_GRPC_ENDPOINT, cloud.grpcEndpoint())
            .build();

    LoadResult result = Loader.create().load(request);

    assertThat(result.table("orders").rows()).isEqualTo(6);
    assertThat(result.problems()).isEmpty();
    assertThat(cloud.table("acme:sales.orders").rows()).hasSize(6);
  }

  @Test
  void ordersAreReadAsObjects() {
    try (Stream<Order> orders = OrdersTable.INSTANCE.read(Path.of("data/orders.xml"))) {
      assertThat(orders.map(Order::getOrderID).limit(2))
          .map(Number::intValue)
          .containsExactly(1001, 1002);
    }
  }

  @Test
  void eachObjectComesWithItsRowAndItsPlace() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("data/orders.xml"));
    try (Stream<XmlRecord<Order>> orders = OrdersTable.INSTANCE.read("data/*.xml")) {
      assertThat(orders)
          .hasSize(6)
          .allSatisfy(
              order -> {
                assertThat(order.file()).isEqualTo("data/orders.xml");
                assertThat(lines.get((int) order.line() - 1))
                    .contains("OrderID=\"" + order.object().getOrderID());
                assertThat(order.row().get(OrdersTable.Columns.CUSTOMER_ID))
                    .isEqualTo(order.object().getCustomerID());
              });
    }
  }
}
