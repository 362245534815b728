package dev.xsdtable.runtime.internal.destination.ndjson;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.DestinationConnector;
import dev.xsdtable.runtime.internal.destination.folder.FolderDestination;
import dev.xsdtable.runtime.internal.files.Stores;
import java.util.function.Consumer;

/** Opens {@code ndjson:DIR}. It is built in, and needs no look-up. */
public final class NdjsonConnector implements DestinationConnector {
  public static final String SCHEME = "ndjson";

  @Override
  public String scheme() {
    return SCHEME;
  }

  @Override
  public Destination open(
      String location, LoadRequest request, Stores stores, Consumer<String> warnings) {
    return new FolderDestination(
        stores.folder(location), new NdjsonFormat(request.threads()), request);
  }
}
