package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.check.Comparison;
import dev.xsdtable.schema.internal.check.Findings;
import dev.xsdtable.schema.internal.check.SchemaComparer;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Finding.Severity;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Decides what a load does about the tables that exist already. All are compared before any is
 * changed, so that all findings come at once.
 */
public final class LiveTables {
  private final boolean schemaUpdate;
  private final boolean allFindings;
  private final List<String> refusals = new ArrayList<>();
  private final List<Finding> remarks = new ArrayList<>();

  /** Takes whether safe changes may be applied, and how many findings to list, from a request. */
  public LiveTables(LoadRequest request) {
    this.schemaUpdate = request.schemaUpdate();
    this.allFindings = request.allFindings();
  }

  /** Returns the schema that the live table must be given first, if it needs only safe changes. */
  public Optional<TableSchema> compare(TableSpec ours, TableSpec live) {
    Comparison comparison = SchemaComparer.compare(ours, live);
    List<Finding> changes = findings(comparison, Severity.NOTE);
    if (comparison.breaking()) {
      refuse(ours, "cannot take these rows", findings(comparison, Severity.ERROR));
      return Optional.empty();
    }
    remarks.addAll(findings(comparison, Severity.WARNING));
    if (!comparison.changed()) {
      return Optional.empty();
    }
    if (!schemaUpdate) {
      refuse(ours, "needs changes, which --no-schema-update forbids", changes);
    }
    remarks.addAll(changes);
    return Optional.of(comparison.merged());
  }

  /**
   * Reports the differences that do not stop the load. The changes may be made afterwards.
   *
   * @throws FailureException with all the findings, if any table cannot take its rows
   */
  public void approve(Consumer<String> warnings) {
    if (!refusals.isEmpty()) {
      throw new FailureException(String.join("\n", refusals));
    }
    Findings.byCause(remarks, allFindings).forEach(finding -> warnings.accept(finding.toString()));
  }

  private static List<Finding> findings(Comparison comparison, Severity severity) {
    return comparison.findings().stream().filter(found -> found.severity() == severity).toList();
  }

  private void refuse(TableSpec table, String why, List<Finding> findings) {
    refusals.add("The existing table " + table.name() + " " + why + ":");
    refusals.add(Findings.text(findings, allFindings));
  }
}
