package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.Connector;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.schema.internal.UsageException;
import java.util.function.Consumer;

/** A connector for the destinations that are written {@code scheme:location}. */
public interface DestinationConnector extends Connector {
  /**
   * Returns the destination. No service is called yet.
   *
   * @param location what follows the scheme and its colon
   * @throws UsageException if the request is wrong for this destination
   */
  Destination open(String location, LoadRequest request, Stores stores, Consumer<String> warnings);

  /** Returns whether the destinations have a {@link Destination#corrector}. */
  default boolean corrects() {
    return false;
  }
}
