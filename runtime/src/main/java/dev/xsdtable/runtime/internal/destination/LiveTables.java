package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.check.Comparison;
import dev.xsdtable.schema.internal.check.SchemaComparer;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Finding.Severity;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Decides what a load does about a table that exists already. */
public final class LiveTables {
  private LiveTables() {}

  /**
   * Compares a table with the live one, and reports the differences that do not stop the load.
   *
   * @param schemaUpdate whether safe changes may be applied
   * @return the schema that the live table must be given first, if it is not fit as it is
   * @throws FailureException with all the findings, if the table cannot take the rows
   */
  public static Optional<TableSchema> reconcile(
      TableSpec ours, TableSpec live, boolean schemaUpdate, Consumer<String> warnings) {
    Comparison comparison = SchemaComparer.compare(ours, live);
    if (comparison.breaking()) {
      throw refusal(ours, "cannot take these rows", findings(comparison, Severity.ERROR));
    }
    List<Finding> changes = findings(comparison, Severity.NOTE);
    if (comparison.changed() && !schemaUpdate) {
      throw refusal(ours, "needs changes, which --no-schema-update forbids", changes);
    }
    findings(comparison, Severity.WARNING).forEach(finding -> warnings.accept(finding.toString()));
    if (!comparison.changed()) {
      return Optional.empty();
    }
    changes.forEach(finding -> warnings.accept(finding.toString()));
    return Optional.of(comparison.merged());
  }

  private static List<Finding> findings(Comparison comparison, Severity severity) {
    return comparison.findings().stream().filter(found -> found.severity() == severity).toList();
  }

  private static FailureException refusal(TableSpec table, String why, List<Finding> findings) {
    return new FailureException(
        findings.stream()
            .map(Finding::toString)
            .collect(
                Collectors.joining(
                    "\n", "The existing table " + table.name() + " " + why + ":\n", "")));
  }
}
