package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.runtime.LoadRequest;

/** A connector for the files under {@code scheme://bucket/}. */
public interface FileConnector extends Connector {
  /** Returns the service as the request's options describe it. It is not called yet. */
  Service open(LoadRequest request);

  /** A store of buckets, with the client that they share. Thread-safe. */
  interface Service extends AutoCloseable {
    FileStore bucket(String name);

    @Override
    void close();
  }
}
