package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.cloud.Clients;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.bigquery.BigQueryDestination;
import dev.xsdtable.runtime.internal.destination.bigquery.Sleeper;
import dev.xsdtable.runtime.internal.destination.duckdb.DuckDbDestination;
import dev.xsdtable.runtime.internal.destination.ndjson.NdjsonDestination;
import dev.xsdtable.runtime.internal.destination.ndjson.StandardOutput;
import dev.xsdtable.runtime.internal.store.Folder;
import dev.xsdtable.schema.internal.UsageException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * All that a load writes to.
 *
 * @param destination where the rows go
 * @param folders opens a folder of bookmarks or dead letters by its location
 */
public record Targets(Destination destination, Function<String, Folder> folders)
    implements AutoCloseable {
  private static final String NDJSON = "ndjson:";
  private static final String DUCKDB = "duckdb:";

  /**
   * Checks the options, and returns what they name. No service is called yet.
   *
   * @param stdout where the destination {@code -} prints
   * @throws UsageException if the options are wrong
   */
  public static Targets open(LoadOptions options, OutputStream stdout, Consumer<String> warnings) {
    return open(options, stdout, warnings, Sleeper.REAL);
  }

  /** Takes the way to wait between calls to BigQuery. */
  static Targets open(
      LoadOptions options, OutputStream stdout, Consumer<String> warnings, Sleeper sleeper) {
    if (options.replace() && options.bookmarks() != null) {
      throw new UsageException(
          "--replace and --bookmarks exclude each other: one loads every file, the other only new"
              + " ones");
    }
    Clients clients = new Clients(options.endpoints());
    return new Targets(
        destination(options, clients, stdout, warnings, sleeper),
        location -> Folder.at(location, clients));
  }

  private static Destination destination(
      LoadOptions options,
      Clients clients,
      OutputStream stdout,
      Consumer<String> warnings,
      Sleeper sleeper) {
    String to = options.destination();
    if (!to.equals("-") && !to.startsWith(NDJSON) && !to.startsWith(DUCKDB)) {
      return BigQueryDestination.open(options, clients, warnings, sleeper);
    }
    if (options.method() != null || options.tempLocation() != null) {
      throw new UsageException("--method and --temp-location are for BigQuery, not for " + to);
    }
    if (to.equals(NDJSON) || to.equals(DUCKDB)) {
      throw new UsageException("--to " + to + " needs a path after the colon");
    }
    if (to.startsWith(NDJSON)) {
      Folder root = Folder.at(to.substring(NDJSON.length()), clients);
      return new NdjsonDestination(root, options.replace(), options.threads());
    }
    if (to.startsWith(DUCKDB)) {
      Path file = Path.of(to.substring(DUCKDB.length()));
      return new DuckDbDestination(file, options.replace(), options.schemaUpdate(), warnings);
    }
    if (options.bookmarks() != null || options.replace()) {
      throw new UsageException(
          "Standard output cannot take rows back, so it goes with neither --bookmarks nor"
              + " --replace; use ndjson:DIR");
    }
    return new StandardOutput(stdout, options.threads(), warnings);
  }

  @Override
  public void close() {
    destination.close();
  }
}
