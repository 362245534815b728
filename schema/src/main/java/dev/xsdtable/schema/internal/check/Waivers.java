package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Applies waivers, each {@code RULE:COLUMN}. The column is a dotted path, with or without its
 * table's name before it, and covers all below it. A table's name alone covers the table, and
 * {@code *} every table. A wrong setting cannot be waived.
 */
final class Waivers {
  private Waivers() {}

  /** Returns the findings that stand, and one for each waiver that waives nothing. */
  static List<Finding> apply(
      List<String> waivers, List<Finding> findings, List<TableMapping> tables) {
    List<Finding> standing = new ArrayList<>(findings);
    for (String text : waivers) {
      int colon = text.indexOf(':');
      if (colon <= 0 || colon == text.length() - 1) {
        standing.add(
            bad(text, "write it as RULE:COLUMN, such as column-removed:ShipInfo.Freight."));
        continue;
      }
      Waiver waiver =
          new Waiver(text.substring(0, colon).strip(), text.substring(colon + 1).strip());
      if (findings.stream().anyMatch(waiver::waives)) {
        standing.removeIf(waiver::waives);
      } else {
        standing.add(explainUnused(text, waiver, findings, tables));
      }
    }
    return standing;
  }

  private static Finding explainUnused(
      String text, Waiver waiver, List<Finding> findings, List<TableMapping> tables) {
    List<String> rules = Arrays.stream(Rule.values()).map(Rule::id).toList();
    if (!rules.contains(waiver.rule())) {
      return bad(text, "there is no such rule." + Suggestions.didYouMean(waiver.rule(), rules));
    }
    // A removed column is no longer in the mapping, but its finding names it.
    List<TableColumn> places =
        Stream.concat(
                findings.stream()
                    .map(finding -> new TableColumn(finding.table(), finding.column())),
                tables.stream()
                    .flatMap(
                        table ->
                            PlacedColumn.allOf(table).stream()
                                .map(c -> new TableColumn(table.name(), c.path()))))
            .toList();
    if (places.stream().noneMatch(waiver::covers)) {
      List<String> names =
          places.stream()
              .filter(place -> !place.column().isEmpty())
              .flatMap(place -> Stream.of(place.column(), place.qualified()))
              .toList();
      return bad(text, "there is no such column." + Suggestions.didYouMean(waiver.column(), names));
    }
    return Rule.UNUSED_WAIVER.finding(
        Location.NONE, "", "", "The waiver " + text + " waives nothing. It can be removed.");
  }

  private static Finding bad(String waiver, String fault) {
    return Rule.BAD_WAIVER.finding(Location.NONE, "", "", "waive " + waiver + ": " + fault);
  }

  private record TableColumn(String table, String column) {
    String qualified() {
      return table + "." + column;
    }
  }

  private record Waiver(String rule, String column) {
    boolean waives(Finding finding) {
      return finding.severity() != Finding.Severity.USAGE
          && finding.rule().equals(rule)
          && covers(new TableColumn(finding.table(), finding.column()));
    }

    boolean covers(TableColumn place) {
      return column.equals("*") || isAtOrAbove(place.column()) || isAtOrAbove(place.qualified());
    }

    private boolean isAtOrAbove(String path) {
      return (path + ".").regionMatches(true, 0, column + ".", 0, column.length() + 1);
    }
  }
}
