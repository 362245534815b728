package dev.xsdtable.schema.internal.check;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Finding.Severity;
import dev.xsdtable.schema.internal.model.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Arranges findings for a reader. One change to a shared type shows in hundreds of columns, so each
 * cause gets a few lines, and its advice once.
 */
public final class Findings {
  private static final int SHOWN = 3;

  private record Cause(Severity severity, String rule, String cause, String advice) {
    static Cause of(Finding finding) {
      return new Cause(finding.severity(), finding.rule(), finding.cause(), finding.advice());
    }
  }

  private Findings() {}

  /**
   * Returns a finding for each line to print, the gravest causes first. They are for showing, and
   * no longer for counting.
   *
   * @param all whether to list every place of a cause, instead of the first few and a count
   */
  public static List<Finding> byCause(List<Finding> findings, boolean all) {
    return findings.stream()
        .sorted(Comparator.comparing(Finding::severity).reversed())
        .collect(groupingBy(Cause::of, LinkedHashMap::new, toList()))
        .values()
        .stream()
        .flatMap(group -> lines(group, all).stream())
        .toList();
  }

  /** Returns the lines of {@link #byCause} as one text. */
  public static String text(List<Finding> findings, boolean all) {
    return byCause(findings, all).stream().map(Finding::toString).collect(joining("\n"));
  }

  private static List<Finding> lines(List<Finding> group, boolean all) {
    // Each wrong setting needs its own correction, and a count of one would save no line.
    boolean whole = all || group.get(0).severity() == Severity.USAGE || group.size() <= SHOWN + 1;
    List<Finding> shown = whole ? group.subList(0, group.size() - 1) : examples(group);
    List<Finding> lines = new ArrayList<>();
    shown.forEach(finding -> lines.add(finding.advising("")));
    lines.add(whole ? group.get(group.size() - 1) : countOfTheRest(group));
    return lines;
  }

  /** Prefers different places, since many columns may come from one declaration. */
  private static List<Finding> examples(List<Finding> group) {
    Set<Location> places = new HashSet<>();
    List<Finding> firsts = group.stream().filter(one -> places.add(one.location())).toList();
    return Stream.concat(firsts.stream(), group.stream()).distinct().limit(SHOWN).toList();
  }

  private static Finding countOfTheRest(List<Finding> group) {
    Finding first = group.get(0);
    String fact =
        String.format(
            Locale.ROOT,
            "%,d more %ss have this cause (--all-findings lists them).",
            group.size() - SHOWN,
            first.severity().name().toLowerCase(Locale.ROOT));
    return new Finding(
        first.severity(), first.rule(), Location.NONE, "", "", fact, first.advice(), first.cause());
  }
}
