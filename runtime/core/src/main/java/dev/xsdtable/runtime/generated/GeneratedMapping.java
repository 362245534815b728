package dev.xsdtable.runtime.generated;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.Table;
import dev.xsdtable.runtime.internal.step.typed.TableBinding;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.codec.MappingCodec;
import dev.xsdtable.schema.internal.model.Mapping;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * Leads from generated classes to their mapping, which lies beside them as {@link #RESOURCE}.
 *
 * <p>Compiled loaders and tables come here through their base classes. So a loader that one release
 * generated runs, without being built again, on the runtime of every later release: the resource
 * keeps its name and place, and every version of it is still read. These methods stay too, but they
 * are for xsdtable's own modules, and the internal types that they return may change.
 */
public final class GeneratedMapping {
  /** The name of the resource that holds the mapping, in the package of the generated classes. */
  public static final String RESOURCE = "mapping.xsdtable";

  /** A loader and its tables share a package, and so one reading of the resource. */
  private static final Map<Package, Mapping> MAPPINGS = new WeakHashMap<>();

  private GeneratedMapping() {}

  /**
   * Returns the mapping in a generated class's package.
   *
   * @throws UsageException if it is missing, or was written by a newer plugin
   */
  public static synchronized Mapping beside(Class<?> generated) {
    return MAPPINGS.computeIfAbsent(generated.getPackage(), unused -> read(generated));
  }

  /** Returns what reads a generated table's objects from records, and writes them as rows. */
  public static <T> TableBinding<T> binding(Table<T> table) {
    if (table instanceof GeneratedTable<T> generated) {
      return generated.binding();
    }
    throw new IllegalArgumentException(table.getClass().getName() + " is not a generated table");
  }

  private static Mapping read(Class<?> generated) {
    String where = RESOURCE + " beside " + generated.getName();
    try (InputStream in = generated.getResourceAsStream(RESOURCE)) {
      if (in == null) {
        throw new UsageException(
            "the resource " + where + " is missing; build again, and keep it in the jar");
      }
      return MappingCodec.read(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UsageException("cannot read " + where + ": " + e.getMessage(), e);
    }
  }
}
