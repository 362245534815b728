package dev.xsdtable.runtime.google.internal.storage;

import com.google.cloud.storage.Storage;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.google.internal.GoogleServices;
import dev.xsdtable.runtime.google.internal.pubsub.Subscription;
import dev.xsdtable.runtime.internal.files.FileConnector;
import dev.xsdtable.runtime.internal.files.FileStore;
import dev.xsdtable.runtime.internal.files.Notifications;
import org.jspecify.annotations.Nullable;

/** Reads and writes {@code gs://}. */
public final class GcsConnector implements FileConnector {
  @Override
  public String scheme() {
    return "gs";
  }

  @Override
  public Service open(LoadRequest request) {
    return new GcsService(request);
  }

  /**
   * The client is made at the first call, so that a wrong setting shows before missing credentials.
   */
  private static final class GcsService implements Service {
    private final LoadRequest request;
    private @Nullable Storage storage;
    private @Nullable SmallObjects smallObjects;

    GcsService(LoadRequest request) {
      this.request = request;
    }

    @Override
    public FileStore bucket(String name) {
      return new GcsStore(this::storage, this::smallObjects, name);
    }

    @Override
    public Notifications subscribe(String subscription) {
      return new Subscription(request, subscription);
    }

    private synchronized Storage storage() {
      if (storage == null) {
        storage = GoogleServices.storage(request);
      }
      return storage;
    }

    private synchronized SmallObjects smallObjects() {
      if (smallObjects == null) {
        smallObjects = new SmallObjects(storage().getOptions());
      }
      return smallObjects;
    }

    /** The HTTP client has no threads, and its connections are the JDK's to pool. */
    @Override
    public void close() {}
  }
}
