package dev.xsdtable.runtime;

import dev.xsdtable.runtime.generated.GeneratedMapping;
import dev.xsdtable.runtime.internal.command.LoadCommand;
import dev.xsdtable.runtime.internal.command.Terminal;
import dev.xsdtable.runtime.internal.step.typed.Transforms;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Mapping;
import java.io.PrintStream;
import java.util.Objects;

/**
 * The behaviour of the generated {@code Loader}, which is {@code xsdtable load} with the mapping
 * built in.
 *
 * <pre>{@code
 * Loader.create()
 *     .transform(OrdersTable.INSTANCE, order -> isPaid(order) ? List.of(order) : List.of())
 *     .run(args);
 * }</pre>
 *
 * <p>A table without a transform is loaded with no objects between, which is several times faster.
 * Set a loader up from one thread; it can then be run any number of times.
 */
public abstract class AbstractLoader {
  private final Transforms transforms = new Transforms();

  /** For the generated subclass, in whose package the mapping is found. */
  protected AbstractLoader() {}

  /**
   * Passes each record of a table through a step of the user's, and returns this loader. Context,
   * provenance and {@code _unknown} columns are copied from the record to each of its rows.
   *
   * @throws IllegalArgumentException if the table was not generated with this loader, or already
   *     has a transform
   */
  public final <T> AbstractLoader transform(Table<T> table, Transform<T> transform) {
    Objects.requireNonNull(transform, "transform");
    if (!table.getClass().getPackageName().equals(getClass().getPackageName())) {
      throw new IllegalArgumentException(
          table.getClass().getName() + " was not generated with " + getClass().getName());
    }
    transforms.add(GeneratedMapping.binding(table), transform);
    return this;
  }

  /**
   * Loads as the command line says. Returns if all went well, and otherwise <b>ends the process</b>
   * with the exit status.
   */
  public final void run(String... args) {
    int status = execute(args);
    if (status != 0) {
      System.exit(status);
    }
  }

  /**
   * Loads as the command line says, and returns the exit status: 0 when done, 1 if the data or a
   * service failed, and 2 if the call or the settings are wrong.
   */
  public final int execute(String... args) {
    return execute(Terminal.system(), args);
  }

  /**
   * Does as {@link #execute(String...)}, with these streams for standard output, which gets
   * results, and standard error, which gets progress, errors and the summary.
   */
  public final int execute(PrintStream out, PrintStream err, String... args) {
    return execute(new Terminal(System.in, out, err, false), args);
  }

  private int execute(Terminal terminal, String[] args) {
    try {
      Mapping mapping = GeneratedMapping.beside(getClass());
      return new LoadCommand(mapping, transforms.converters(mapping)).execute(terminal, args);
    } catch (UsageException e) {
      terminal.err().println(e.getMessage());
      return 2;
    }
  }
}
