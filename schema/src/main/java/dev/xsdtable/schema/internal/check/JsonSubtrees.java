package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.internal.format.JsonReasons;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.List;

/** Warns of the subtrees that are held as JSON although the user did not ask for it. */
final class JsonSubtrees {

  private JsonSubtrees() {}

  /** Returns one warning for each subtree, so that each can be waived. */
  static List<Finding> check(TableMapping table) {
    List<Finding> findings = new ArrayList<>();
    for (PlacedColumn placed : PlacedColumn.allOf(table)) {
      if (placed.column().content() instanceof Content.Json json
          && json.reason() != Content.Json.Reason.SETTING) {
        String remedy =
            json.reason() == Content.Json.Reason.WIDTH
                ? "No value is lost. To choose what gets typed columns, name typical files in --sample and set --prune, or raise --max-columns."
                : "No value is lost; waive this rule to accept it.";
        findings.add(
            Rule.JSON_SUBTREE
                .finding(
                    placed.column().location(),
                    table.name(),
                    placed.path(),
                    table.name()
                        + "."
                        + placed.path()
                        + " is held as JSON because "
                        + JsonReasons.of(placed.column()).orElseThrow()
                        + ".")
                .advising(remedy)
                .causedBy(json.reason().name()));
      }
    }
    return findings;
  }
}
