package dev.xsdtable.beam.internal;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code DoFn} opens for its first element, keeps, and closes at its teardown.
 *
 * @param <R> the class of the resource
 */
final class Lazy<R extends AutoCloseable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private transient @Nullable R resource;

  R get(Supplier<R> open) {
    if (resource == null) {
      resource = open.get();
    }
    return resource;
  }

  void close() throws Exception {
    if (resource != null) {
      resource.close();
      resource = null;
    }
  }
}
