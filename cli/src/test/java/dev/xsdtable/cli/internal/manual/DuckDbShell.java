package dev.xsdtable.cli.internal.manual;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;

/** Stands in for {@code duckdb -csv FILE QUERY} in the manual's examples. */
final class DuckDbShell {
  private DuckDbShell() {}

  public static void main(String[] args) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:" + args[1]);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(args[2])) {
      int columns = rows.getMetaData().getColumnCount();
      StringJoiner header = new StringJoiner(",");
      for (int i = 1; i <= columns; i++) {
        header.add(rows.getMetaData().getColumnLabel(i));
      }
      System.out.println(header);
      while (rows.next()) {
        StringJoiner line = new StringJoiner(",");
        for (int i = 1; i <= columns; i++) {
          line.add(rows.getString(i) == null ? "NULL" : rows.getString(i));
        }
        System.out.println(line);
      }
    }
  }
}
