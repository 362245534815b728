package dev.xsdtable.runtime.internal.destination.ndjson;

import dev.xsdtable.runtime.internal.destination.Commit;
import dev.xsdtable.runtime.internal.destination.CommitPolicy;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.LocalFolder;
import dev.xsdtable.runtime.internal.files.StagedFile;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;

/** Writes {@code DIR/TABLE/*.ndjson}. Each commit is one file, which appears in one step. */
public final class NdjsonDestination implements Destination {
  static final String ENDING = ".ndjson";

  /** A file in the table's folder, so that it goes when the folder does. */
  static final String IDENTITY = ".xsdtable-id";

  /** Starts the identity of a folder whose earlier files a replace has removed. */
  static final String REPLACED = "replaced-";

  private final Folder root;
  private final boolean replace;
  private final int threads;

  public NdjsonDestination(Folder root, boolean replace, int threads) {
    if (replace && !(root instanceof LocalFolder)) {
      throw new UsageException("--replace needs a local folder: objects cannot be swapped at once");
    }
    this.root = root;
    this.replace = replace;
    this.threads = threads;
  }

  @Override
  public CommitPolicy commitPolicy() {
    return CommitPolicy.LOCAL;
  }

  @Override
  public String address(TableSpec table) {
    return "ndjson:" + folder(table).location();
  }

  @Override
  public void prepare(List<TableSpec> tables) {
    for (TableSpec table : tables) {
      if (table.name().startsWith(".") || table.name().matches("(?s).*[/\\\\].*")) {
        throw new UsageException("The table name \"" + table.name() + "\" cannot name a folder");
      }
      if (folder(table) instanceof LocalFolder local) {
        new Replacement(local).recover();
      }
    }
  }

  @Override
  public String identity(TableSpec table) {
    Folder folder = folder(table);
    while (true) {
      try (InputStream in = folder.open(IDENTITY)) {
        if (in != null) {
          return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        }
      } catch (IOException e) {
        throw new FailureException(folder.location() + ": cannot be read: " + e.getMessage(), e);
      }
      folder.create(IDENTITY, (UUID.randomUUID() + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  @Override
  public boolean holdsRows(TableSpec table) {
    return !identity(table).startsWith(REPLACED)
        && folder(table).list().stream().anyMatch(name -> name.endsWith(ENDING));
  }

  @Override
  public Stage stage(TableSpec table) {
    return new FileStage(folder(table), "", table.schema(), threads);
  }

  @Override
  public void commit(TableSpec table, Commit commit) {
    Folder folder = folder(table);
    String target = commit.id() + ENDING;
    boolean done =
        (replace && folder instanceof LocalFolder local)
            ? new Replacement(local).swap(commit.handles(), target)
            : folder.publish(commit.handles(), target);
    if (!done) {
      throw new FailureException(
          folder.location() + " holds neither " + target + " nor the files staged for it");
    }
  }

  @Override
  public void discard(TableSpec table, List<String> handles) {
    handles.forEach(folder(table)::delete);
  }

  @Override
  public void sweep(TableSpec table) {
    StagedFile.sweep(folder(table));
  }

  private Folder folder(TableSpec table) {
    return root.child(table.name());
  }

  @Override
  public void close() {}
}
