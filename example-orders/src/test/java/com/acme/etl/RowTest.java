package com.acme.etl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.acme.orders.Address;
import com.acme.orders.Customer;
import com.acme.orders.bigquery.CustomersTable;
import dev.xsdtable.runtime.Row;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

/** Makes a row of an object that comes from no file. */
class RowTest {
  @Test
  void anObjectBecomesARow() {
    Customer customer = quayBakery();

    Row row = CustomersTable.INSTANCE.toRow(customer);
    Object city = row.get(CustomersTable.Columns.ADDRESS_CITY);
    String json = row.toJson();

    assertThat(city).isEqualTo("Saltmarrow");
    assertThat(json).contains("\"CustomerSince\":\"2026-03-01\"");
  }

  @Test
  void itGetsTheChecksOfARecord() {
    Customer customer = quayBakery();
    customer.getAddress().setCity(null);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> CustomersTable.INSTANCE.toRow(customer))
        .withMessage("Customer/Address/City: is required, but missing");
  }

  private static Customer quayBakery() {
    Address address = new Address();
    address.setStreet("2 Quay Steps");
    address.setCity("Saltmarrow");
    address.setPostalCode("04110");
    Customer customer = new Customer();
    customer.setCustomerID("QUAYB");
    customer.setCompanyName("Quay Bakery");
    customer.setCustomerSince(LocalDate.of(2026, 3, 1));
    customer.setAddress(address);
    return customer;
  }
}
