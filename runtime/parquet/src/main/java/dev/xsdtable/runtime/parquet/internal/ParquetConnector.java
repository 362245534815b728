package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.DestinationConnector;
import dev.xsdtable.runtime.internal.destination.folder.FolderDestination;
import dev.xsdtable.runtime.internal.files.Stores;
import java.util.function.Consumer;

/** Opens {@code parquet:DIR}. */
public final class ParquetConnector implements DestinationConnector {
  static final String SCHEME = "parquet";

  @Override
  public String scheme() {
    return SCHEME;
  }

  @Override
  public Destination open(
      String location, LoadRequest request, Stores stores, Consumer<String> warnings) {
    return new FolderDestination(
        stores.folder(location), new ParquetFormat("Parquet", request), request);
  }
}
