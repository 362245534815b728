package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.duckdb.DuckDBAppender;

/** Rows in a table of our own schema, filled in one transaction. Its name is the handle. */
final class DuckDbStage implements Stage {
  private final DuckDbFile file;
  private final String name;
  private final DuckDbRows rows;
  private final DuckDBAppender appender;
  private final Lock appenderLock;
  private final Consumer<Notes> whenFinished;

  DuckDbStage(DuckDbFile database, TableSpec table, String name, Consumer<Notes> whenFinished)
      throws SQLException {
    this.file = database.beginApart();
    this.name = name;
    this.rows = new DuckDbRows(table);
    this.whenFinished = whenFinished;
    try {
      file.execute(
          "CREATE TABLE " + sql(name) + " " + DuckDbTypes.columns(table.schema().fields()));
      appender = file.connection().createAppender(DuckDbFile.OURS, name);
      appenderLock = appender.unsafeBreakThreadConfinement();
    } catch (SQLException e) {
      file.close();
      throw e;
    }
  }

  /** Returns the name of a handle's table for SQL. */
  static String sql(String handle) {
    return DuckDbFile.OURS + "." + DuckDbTypes.quote(handle);
  }

  @Override
  public void write(RowBatch batch, long heldBytes, Consumer<DeadLetter> rejects) {
    withAppender(
        () -> {
          for (int row = 0; row < batch.size(); row++) {
            try {
              rows.append(batch, row, appender);
            } catch (BadRecordException e) {
              rejects.accept(batch.reject(row, e.path() + ": " + e.error()));
            }
          }
        });
  }

  @Override
  public List<String> finish() {
    withAppender(
        () -> {
          // Closing flushes too, but hides a failure.
          appender.flush();
          appender.close();
          file.connection().commit();
        });
    whenFinished.accept(rows.notes());
    return List.of(name);
  }

  private void withAppender(DuckDbFile.Work work) {
    appenderLock.lock();
    try {
      work.run();
    } catch (SQLException e) {
      throw file.failure(e);
    } finally {
      appenderLock.unlock();
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
