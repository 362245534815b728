package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.schema.internal.UsageException;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * All that a load writes to.
 *
 * @param destination where the rows go
 * @param folders opens a folder of bookmarks or dead letters by its location
 */
public record Targets(Destination destination, Function<String, Folder> folders)
    implements AutoCloseable {
  /** Returns what the request names. No service is called yet. */
  public static Targets open(LoadRequest request, Stores stores, Consumer<String> warnings) {
    if (request.replace() && request.bookmarks() != null) {
      throw new UsageException(
          "--replace and --bookmarks exclude each other: one loads every file, the other only new ones");
    }
    return new Targets(Destinations.open(request, stores, warnings), stores::folder);
  }

  @Override
  public void close() {
    destination.close();
  }
}
