package dev.xsdtable.runtime.internal.destination.ndjson;

import dev.xsdtable.runtime.internal.destination.Commit;
import dev.xsdtable.runtime.internal.destination.CommitPolicy;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;

/** Prints rows as NDJSON. It alone cannot stage: rows are visible as soon as they are written. */
public final class StandardOutput implements Destination {
  private static final String NAME = "standard output";

  private final OutputStream out;
  private final int threads;
  private final Consumer<String> warnings;
  private boolean severalTables;

  public StandardOutput(OutputStream out, int threads, Consumer<String> warnings) {
    this.out = out;
    this.threads = threads;
    this.warnings = warnings;
  }

  @Override
  public CommitPolicy commitPolicy() {
    return CommitPolicy.LOCAL;
  }

  @Override
  public String address(TableSpec table) {
    return NAME;
  }

  @Override
  public void prepare(List<TableSpec> tables) {
    severalTables = tables.size() > 1;
    if (severalTables) {
      warnings.accept(
          "The rows of several tables are mixed on standard output; ndjson:DIR keeps them apart");
    }
  }

  @Override
  public String identity(TableSpec table) {
    return NAME;
  }

  @Override
  public Stage stage(TableSpec table) {
    // Tables that rendered ahead of each other would mix differently at each thread count.
    LineRenderer lines = new LineRenderer(table.schema(), severalTables ? 1 : threads, this::print);
    return new Stage() {
      private boolean broken;

      @Override
      public void write(RowBatch rows, long heldBytes, Consumer<DeadLetter> rejects) {
        broken = true;
        lines.add(rows);
        broken = false;
      }

      @Override
      public List<String> finish() {
        lines.flush();
        return List.of(NAME);
      }

      /** Prints the rest, so that a failed load ends at the same row at any thread count. */
      @Override
      public void close() {
        try (lines) {
          if (!broken) {
            lines.flush();
          }
        } catch (FailureException e) {
          // The load has failed already, and says why.
        }
      }
    };
  }

  private void print(byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
      out.flush();
    } catch (IOException e) {
      throw new FailureException("Cannot write to " + NAME + ": " + e.getMessage(), e);
    }
    if (out instanceof PrintStream quiet && quiet.checkError()) {
      throw new FailureException("Cannot write to " + NAME + ": it is closed, or its disk is full");
    }
  }

  @Override
  public void commit(TableSpec table, Commit commit) {}

  @Override
  public void discard(TableSpec table, List<String> handles) {}

  @Override
  public void close() {}
}
