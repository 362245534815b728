package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.internal.format.JsonReasons;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Warns of the subtrees that are held as JSON although the user did not ask for it. */
final class JsonSubtrees {
  /** A wide schema has hundreds of such subtrees, which would bury every other finding. */
  private static final int SHOWN_PER_TABLE = 5;

  private JsonSubtrees() {}

  /** Returns one warning for each subtree, so that each can be waived. */
  static List<Finding> check(TableMapping table) {
    List<Finding> findings = new ArrayList<>();
    for (PlacedColumn placed : PlacedColumn.allOf(table)) {
      if (placed.column().content() instanceof Content.Json json
          && json.reason() != Content.Json.Reason.SETTING) {
        String remedy =
            json.reason() == Content.Json.Reason.WIDTH
                ? "For typed columns, add a sample that uses it, or raise --max-columns."
                : "No value is lost; waive this rule to accept it.";
        findings.add(
            Rule.JSON_SUBTREE.finding(
                placed.column().location(),
                table.name(),
                placed.path(),
                table.name()
                    + "."
                    + placed.path()
                    + " is held as JSON because "
                    + JsonReasons.of(placed.column()).orElseThrow()
                    + ". "
                    + remedy));
      }
    }
    return findings;
  }

  /** Keeps each table's first few warnings, and puts one line in place of the rest. */
  static List<Finding> fold(List<Finding> findings) {
    Map<String, Integer> totals = new HashMap<>();
    findings.stream()
        .filter(Rule.JSON_SUBTREE::matches)
        .forEach(f -> totals.merge(f.table(), 1, Integer::sum));
    Map<String, Integer> seen = new HashMap<>();
    List<Finding> folded = new ArrayList<>();
    for (Finding finding : findings) {
      int position =
          Rule.JSON_SUBTREE.matches(finding) ? seen.merge(finding.table(), 1, Integer::sum) : 0;
      int rest = totals.getOrDefault(finding.table(), 0) - SHOWN_PER_TABLE;
      if (position <= SHOWN_PER_TABLE || rest == 1) {
        folded.add(finding);
      } else if (position == SHOWN_PER_TABLE + 1) {
        folded.add(
            Rule.JSON_SUBTREE.finding(
                finding.location(),
                finding.table(),
                "",
                finding.table()
                    + " holds "
                    + rest
                    + " more subtrees as JSON. The data dictionary lists them all;"
                    + " the waiver "
                    + Rule.JSON_SUBTREE.id()
                    + ":* accepts them."));
      }
    }
    return folded;
  }
}
