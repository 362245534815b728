package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.schema.internal.FailureException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import org.duckdb.DuckDBConnection;

/**
 * One connection to a DuckDB file, in which the schema {@code _xsdtable} is ours. It holds the
 * {@code format} version, the {@code identities} of tables, and the log of {@code commits}.
 */
final class DuckDbFile implements AutoCloseable {
  static final String OURS = "_xsdtable";
  private static final int FORMAT = 1;

  /** Work that fails in SQL. */
  interface Work {
    void run() throws SQLException;
  }

  private final Path path;
  private final DuckDBConnection connection;

  private DuckDbFile(Path path, DuckDBConnection connection) {
    this.path = path;
    this.connection = connection;
  }

  /** Opens the file, and creates it if need be. */
  static DuckDbFile open(Path path) {
    DuckDbFile file;
    try {
      Path absolute = path.toAbsolutePath();
      if (absolute.getParent() != null) {
        Files.createDirectories(absolute.getParent());
      }
      Properties settings = new Properties();
      settings.setProperty("autoinstall_known_extensions", "false");
      // For a new file. By default, no DuckDB before 2.0 could open it.
      settings.setProperty("storage_compatibility_version", "v1.0.0");
      file =
          new DuckDbFile(
              path,
              DuckDBConnection.newConnection(
                  "jdbc:duckdb:" + absolute, /* readOnly= */ false, settings));
    } catch (Exception e) {
      throw failure(path, e);
    }
    try {
      file.transaction(file::requireFormat);
      return file;
    } catch (FailureException e) {
      file.close();
      throw e;
    }
  }

  private void requireFormat() throws SQLException {
    // DuckDB opens a CSV, JSON or Parquet file as a view in memory, where rows would vanish.
    if (first("SELECT path FROM duckdb_databases() WHERE database_name = current_database()")
        .orElse("")
        .isEmpty()) {
      throw new FailureException(path + ": this file is not a DuckDB database; name another");
    }
    execute("CREATE SCHEMA IF NOT EXISTS " + OURS);
    execute("CREATE TABLE IF NOT EXISTS " + OURS + ".format AS SELECT " + FORMAT + " AS version");
    int version = Integer.parseInt(first("SELECT version FROM " + OURS + ".format").orElse("0"));
    if (version > FORMAT) {
      throw new FailureException(
          path
              + ": its bookkeeping has version "
              + version
              + ", and this xsdtable reads up to version "
              + FORMAT
              + "; upgrade xsdtable");
    }
    execute(
        "CREATE TABLE IF NOT EXISTS "
            + OURS
            + ".identities (table_name VARCHAR, identity VARCHAR)");
    execute("CREATE TABLE IF NOT EXISTS " + OURS + ".commits (table_name VARCHAR, id VARCHAR)");
  }

  /** Does the work whole, or not at all. */
  void transaction(Work work) {
    try {
      execute("BEGIN");
      try {
        work.run();
      } catch (SQLException | RuntimeException e) {
        execute("ROLLBACK");
        throw e;
      }
      execute("COMMIT");
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  void execute(String sql, String... arguments) throws SQLException {
    try (PreparedStatement statement = prepare(sql, arguments)) {
      statement.execute();
    }
  }

  /** Runs a statement whose parameters are lists of text, and returns how many rows it changed. */
  long update(String sql, List<List<String>> lists) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < lists.size(); i++) {
        statement.setObject(i + 1, connection.createArrayOf("VARCHAR", lists.get(i).toArray()));
      }
      return statement.executeLargeUpdate();
    }
  }

  /** Returns the rows of a query, with each value as text. */
  List<List<String>> query(String sql, String... arguments) throws SQLException {
    try (PreparedStatement statement = prepare(sql, arguments);
        ResultSet result = statement.executeQuery()) {
      List<List<String>> rows = new ArrayList<>();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(Objects.toString(result.getString(column), ""));
        }
        rows.add(row);
      }
      return rows;
    }
  }

  /** Returns the first value of a query's first row. */
  Optional<String> first(String sql, String... arguments) throws SQLException {
    return query(sql, arguments).stream().findFirst().map(row -> row.get(0));
  }

  private PreparedStatement prepare(String sql, String... arguments) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < arguments.length; i++) {
      statement.setString(i + 1, arguments[i]);
    }
    return statement;
  }

  FailureException failure(SQLException e) {
    return failure(path, e);
  }

  private static FailureException failure(Path path, Exception e) {
    String said = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    return new FailureException(
        path
            + ": "
            + (said.contains("Could not set lock")
                ? "another process has this DuckDB file open; close it, or wait for it to end"
                : said),
        e);
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      // What was committed is in the write-ahead log, which the next connection replays.
    }
  }
}
