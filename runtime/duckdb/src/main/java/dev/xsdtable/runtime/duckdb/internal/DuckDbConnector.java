package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.DestinationConnector;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.schema.internal.UsageException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Opens {@code duckdb:FILE}. */
public final class DuckDbConnector implements DestinationConnector {
  @Override
  public String scheme() {
    return "duckdb";
  }

  @Override
  public boolean corrects() {
    return true;
  }

  @Override
  public Destination open(
      String location, LoadRequest request, Stores stores, Consumer<String> warnings) {
    try {
      Class.forName(
          "org.duckdb.DuckDBConnection", /* initialize= */ false, getClass().getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new UsageException(
          "duckdb: needs the dependency dev.xsdtable:xsdtable-duckdb, or org.duckdb:duckdb_jdbc alone",
          e);
    }
    return new DuckDbDestination(Path.of(location), request, warnings);
  }
}
