package dev.xsdtable.runtime.duckdb.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.files.LocalFolder;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.parquet.internal.ParquetFormat;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * The staged rows of one DuckDB file. They wait as Parquet files, which DuckDB reads on all cores
 * and a column at a time; its appender would take them a cell at a time, NULLs too. Not
 * thread-safe.
 *
 * <pre>
 * sales.duckdb
 * .sales.duckdb.staging/TABLE/.FILE.staged     a handle is the name of such a file
 * </pre>
 *
 * Earlier releases staged rows in tables of our schema, and a commit that they left may still name
 * one as its handle.
 */
final class DuckDbStaging implements AutoCloseable {
  private static final String TABLE_PREFIX = "stage/";
  private static final String TABLES =
      "SELECT table_name FROM duckdb_tables() WHERE database_name = current_database() AND schema_name = '"
          + DuckDbFile.OURS
          + "' AND starts_with(table_name, ?)";

  private final DuckDbFile file;
  private final LocalFolder root;
  private final ParquetFormat format;
  private final Set<String> usedFolders = new HashSet<>();

  DuckDbStaging(DuckDbFile file, Path path, LoadRequest request) {
    this.file = file;
    this.root = new LocalFolder(path.resolveSibling("." + path.getFileName() + ".staging"));
    this.format = new ParquetFormat("DuckDB", request);
  }

  Stage stage(TableSpec table) {
    return format.stage(folder(table), table);
  }

  /** Returns what DuckDB cannot hold of some staged rows, or nothing if any of them are gone. */
  Optional<Notes> find(TableSpec table, List<String> handles) throws SQLException {
    if (areTables(handles)) {
      return tables(TABLE_PREFIX).containsAll(handles)
          ? Optional.of(new Notes())
          : Optional.empty();
    }
    return ParquetFormat.notesOf(folder(table), table, handles);
  }

  /** Returns a query for some staged rows, in their order. There must be a handle. */
  String rows(TableSpec table, List<String> handles) {
    if (areTables(handles)) {
      return handles.stream()
          .map(handle -> "FROM " + sql(handle))
          .collect(joining(" UNION ALL BY NAME "));
    }
    return handles.stream()
        .map(handle -> DuckDbTypes.literal(folder(table).path().resolve(handle).toString()))
        .collect(joining(", ", "FROM read_parquet([", "], hive_partitioning = false)"));
  }

  /** Frees staged rows. That cannot be rolled back, so it must come after their commit. */
  void drop(TableSpec table, List<String> handles) throws SQLException {
    for (String handle : handles) {
      if (handle.startsWith(TABLE_PREFIX)) {
        file.execute("DROP TABLE IF EXISTS " + sql(handle));
      } else {
        folder(table).delete(handle);
      }
    }
  }

  /** Frees all that has been staged for a table. */
  void sweep(TableSpec table) throws SQLException {
    drop(table, tables(TABLE_PREFIX + table.name() + "/"));
    drop(table, folder(table).list());
  }

  /** Removes the folders, unless they hold rows whose commit the next load must settle. */
  @Override
  public void close() {
    format.close();
    usedFolders.forEach(root::delete);
    root.delete("");
  }

  /** A table's name may have any characters, and any length. */
  private LocalFolder folder(TableSpec table) {
    String name = UUID.nameUUIDFromBytes(table.name().getBytes(UTF_8)).toString();
    usedFolders.add(name);
    return root.child(name);
  }

  /** One load has made all the handles of a commit. */
  private static boolean areTables(List<String> handles) {
    return !handles.isEmpty() && handles.get(0).startsWith(TABLE_PREFIX);
  }

  private List<String> tables(String prefix) throws SQLException {
    return file.query(TABLES, prefix).stream().map(row -> row.get(0)).toList();
  }

  private static String sql(String table) {
    return DuckDbFile.OURS + "." + DuckDbTypes.quote(table);
  }
}
