package dev.xsdtable.runtime.internal.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's flags under headings, the most used first. */
final class HelpGroups {
  private record Group(String heading, List<String> flags) {
    Group(String heading, String flags) {
      this(heading, Stream.of(flags.split(" ")).map(flag -> "--" + flag).toList());
    }
  }

  /** A shorter list reads better with no headings. */
  private static final int FEW = 15;

  private static final List<Group> GROUPS =
      List.of(
          new Group(
              "Most used",
              "xsd row to format examples output dataset bookmarks dead-letter fail-on-warning"),
          new Group(
              "Tables and columns",
              "link relational merge-versions context exclude rename column type partition-by cluster-by provenance prune sample max-columns nullable decimal timezone unknown validate catalog"),
          new Group("Existing tables", "schema baseline waive all-findings no-schema-update"),
          new Group(
              "Scheduled loads and corrections",
              "watch skip-copies replace-by replace max-errors report"),
          new Group(
              "Damaged and unusual input",
              "repair dtd encoding input-format xml-in members date-format null-value decimal-separator ignore-namespaces"),
          new Group("Python functions", "udf udf-timeout python"),
          new Group(
              "Matching another tool's columns",
              "attribute-prefix value-tag exclude-attributes empty-as-null trim"));

  private HelpGroups() {}

  static String render(Help help) {
    List<OptionSpec> left = new ArrayList<>(help.commandSpec().options());
    if (left.size() <= FEW) {
      return help.optionList();
    }
    StringBuilder text = new StringBuilder();
    for (Group group : GROUPS) {
      List<OptionSpec> options =
          group.flags().stream()
              .map(help.commandSpec()::findOption)
              .filter(Objects::nonNull)
              .toList();
      left.removeAll(options);
      text.append(section(help, group.heading(), options));
    }
    return text + section(help, "Other options", left);
  }

  private static String section(Help help, String heading, List<OptionSpec> options) {
    return options.isEmpty()
        ? ""
        : "%n%s:%n%s".formatted(heading, help.optionListExcludingGroups(options));
  }
}
