package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.internal.model.Baseline;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;

/**
 * Finds XML that has moved to another namespace since the baseline. The table survives that, but
 * yesterday's files do not. Each move is reported once, at the outermost place that shows it.
 */
final class NamespaceChanges {
  private static final String ADVICE =
      "To load both kinds, set --ignore-namespaces if only the namespace differs, and otherwise give"
          + " both XSDs and set --merge-versions. To load only the new kind, write a new baseline.";

  private record Move(String from, String to) {}

  private final TableMapping table;
  private final Set<Move> reported = new HashSet<>();
  private final List<Finding> findings = new ArrayList<>();

  private NamespaceChanges(TableMapping table) {
    this.table = table;
  }

  static List<Finding> check(TableMapping table, Baseline baseline) {
    NamespaceChanges changes = new NamespaceChanges(table);
    changes.compareRows(baseline);
    for (PlacedColumn placed : PlacedColumn.allOf(table)) {
      String former = baseline.namespaces().columns().get(placed.path());
      QName name = placed.column().xmlName();
      if (former != null && name != null) {
        changes.compare(former, name, placed.path(), placed.column().location());
      }
    }
    return changes.findings;
  }

  /** Returns whether the rows have moved, which is how a standard marks a new version. */
  static boolean isAnotherVersion(TableMapping table, Baseline baseline) {
    NamespaceChanges changes = new NamespaceChanges(table);
    changes.compareRows(baseline);
    return !changes.findings.isEmpty();
  }

  private void compareRows(Baseline baseline) {
    List<String> was = baseline.namespaces().row();
    List<QName> now = table.path().steps();
    // From the row outwards, since a bare name and a whole path may name the same rows.
    for (int up = 1; up <= Math.min(was.size(), now.size()); up++) {
      compare(was.get(was.size() - up), now.get(now.size() - up), "", table.location());
    }
  }

  private void compare(String was, QName now, String column, Location at) {
    boolean stillRead =
        table.versions().stream().anyMatch(version -> version.namespace().equals(was));
    if (!was.equals(now.getNamespaceURI())
        && !stillRead
        && reported.add(new Move(was, now.getNamespaceURI()))) {
      String message =
          (column.isEmpty() ? table.name() : table.name() + "." + column)
              + " read "
              + now.getLocalPart()
              + " in "
              + describe(was)
              + " and would read it in "
              + describe(now.getNamespaceURI())
              + ", so files of the earlier kind would no longer load.";
      findings.add(
          Rule.NAMESPACE_CHANGED.finding(at, table.name(), column, message).advising(ADVICE));
    }
  }

  private static String describe(String namespace) {
    return namespace.isEmpty() ? "no namespace" : "the namespace " + namespace;
  }
}
