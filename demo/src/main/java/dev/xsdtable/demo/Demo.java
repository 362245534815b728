package dev.xsdtable.demo;

import com.acme.orders.bigquery.Loader;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Loads the example with its generated loader, and shows one customer's orders. */
public final class Demo {
  private static final String QUERY =
      """
      SELECT OrderID, CompanyName, ShipInfo.*
      FROM orders JOIN customers USING (CustomerID)
      WHERE CustomerID = 'BRINE'
      ORDER BY OrderID;
      """;

  private Demo() {}

  /** Takes the XML file and the DuckDB file. */
  public static void main(String[] args) throws SQLException {
    System.exit(run(args[0], args[1], System.out));
  }

  static int run(String xml, String database, PrintStream out) throws SQLException {
    int status = Loader.create().execute(out, out, "--to", "duckdb:" + database, "--replace", xml);
    if (status == 0) {
      out.println();
      QUERY.lines().forEach(out::println);
      out.println();
      print(query(database), out);
    }
    return status;
  }

  /** Returns the column names, and then the rows. */
  private static List<String[]> query(String database) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:" + database);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(QUERY)) {
      String[] names = new String[result.getMetaData().getColumnCount()];
      for (int i = 0; i < names.length; i++) {
        names[i] = result.getMetaData().getColumnLabel(i + 1);
      }
      List<String[]> lines = new ArrayList<>();
      lines.add(names);
      while (result.next()) {
        String[] cells = new String[names.length];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = text(result.getObject(i + 1));
        }
        lines.add(cells);
      }
      return lines;
    }
  }

  private static String text(@Nullable Object value) {
    return value instanceof BigDecimal number
        ? number.stripTrailingZeros().toPlainString()
        : Objects.toString(value, "NULL");
  }

  private static void print(List<String[]> lines, PrintStream out) {
    int[] widths = new int[lines.get(0).length];
    for (String[] cells : lines) {
      for (int i = 0; i < cells.length; i++) {
        widths[i] = Math.max(widths[i], cells[i].length());
      }
    }
    for (String[] cells : lines) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < cells.length; i++) {
        line.append(cells[i]).append(" ".repeat(widths[i] - cells[i].length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
