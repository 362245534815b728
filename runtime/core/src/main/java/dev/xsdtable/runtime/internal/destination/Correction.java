package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.schema.internal.model.TableSpec;
import java.time.Instant;
import java.util.List;

/**
 * A commit that removes earlier rows as it adds its own: for one table, or for linked tables
 * together.
 *
 * @param time when it was first tried
 * @param steps one for each table, parents before their children
 */
public record Correction(Instant time, List<Step> steps) {
  /**
   * What happens to one table, atomically.
   *
   * @param table the table
   * @param handles its staged rows, which may be none
   * @param removal the rows that go
   */
  public record Step(TableSpec table, List<String> handles, Removal removal) {}

  /**
   * What a step has done.
   *
   * @param deleted the earlier rows that it removed
   * @param inserted the staged rows that it added: all but those which a later file replaced
   */
  public record Change(long deleted, long inserted) {}

  /** Returns a name that no other correction has, of letters, digits and hyphens. */
  public String id() {
    return steps.get(0).removal().correction();
  }
}
