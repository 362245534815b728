package dev.xsdtable.runtime.internal.cloud;

import com.google.cloud.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * The cloud clients of one run. Each is made when first asked for, so a local load pays for none.
 */
public final class Clients {
  private final Endpoints endpoints;
  private @Nullable Storage storage;

  public Clients(Endpoints endpoints) {
    this.endpoints = endpoints;
  }

  public Endpoints endpoints() {
    return endpoints;
  }

  /**
   * Returns the Cloud Storage client, which is thread-safe and holds nothing that needs closing.
   */
  public synchronized Storage storage() {
    if (storage == null) {
      storage = GoogleServices.storage(endpoints.gcs());
    }
    return storage;
  }
}
