package dev.xsdtable.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  @Test
  void showsTheSameOrdersEachTime(@TempDir Path folder) throws SQLException {
    for (int run = 0; run < 2; run++) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();

      int status =
          Demo.run(
              "../example-orders/data/orders.xml",
              folder.resolve("sales.duckdb").toString(),
              new PrintStream(out, true, UTF_8));

      assertThat(status).isZero();
      assertThat(out.toString(UTF_8).replace("\r\n", "\n"))
          .endsWith(
              """

              OrderID  CompanyName               ShipVia    Freight  ShipCity    ShipPostalCode  ShippedDate
              1001     Brinewick Pickling Works  sea        48.6     Saltmarrow  04110           2026-03-04
              1004     Brinewick Pickling Works  rail       73.25    Saltmarrow  04110           2026-03-09
              1006     Brinewick Pickling Works  collected  0        Saltmarrow  04110           NULL
              """);
    }
  }
}
