package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.schema.internal.UsageException;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;

/**
 * A plug-in for one kind of location, which {@link ServiceLoader} finds by its URI scheme. Its
 * class must load without the library that it drives, which is optional for those who depend on
 * {@code xsdtable-runtime}.
 */
public interface Connector {
  /** Returns the scheme, such as {@code gs}; or the empty string, for locations that have none. */
  String scheme();

  /**
   * Returns the connector for a scheme, or nothing if xsdtable has none.
   *
   * @param artifacts the artifact that has the connector, by scheme
   * @throws UsageException if it has one, which is not on the class path
   */
  static <C extends Connector> Optional<C> find(
      Class<C> kind, String scheme, Map<String, String> artifacts) {
    for (C connector : ServiceLoader.load(kind, kind.getClassLoader())) {
      if (connector.scheme().equals(scheme)) {
        return Optional.of(connector);
      }
    }
    String artifact = artifacts.get(scheme);
    if (artifact != null) {
      throw new UsageException(
          (scheme.isEmpty() ? "BigQuery" : scheme + ":")
              + " needs the dependency dev.xsdtable:"
              + artifact);
    }
    return Optional.empty();
  }
}
