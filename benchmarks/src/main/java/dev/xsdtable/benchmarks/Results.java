package dev.xsdtable.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one part of the benchmark found, as Markdown: its figures, and its targets. */
final class Results {
  private final List<String> figures = new ArrayList<>();
  private final List<String> targets = new ArrayList<>();

  /** Starts the table of figures, under a sentence that says how they were taken. */
  Results(String method, List<String> columns) {
    figures.addAll(List.of(method, "", line(columns), rule(columns.size())));
  }

  void row(List<String> cells) {
    figures.add(line(cells));
  }

  void atLeast(String measure, double target, Samples found) {
    target(measure, "at least " + Samples.format(target), found, found.median() >= target);
  }

  void atMost(String measure, double target, Samples found) {
    target(measure, "at most " + Samples.format(target), found, found.median() <= target);
  }

  private void target(String measure, String target, Samples found, boolean met) {
    if (targets.isEmpty()) {
      targets.addAll(List.of("", line(List.of("Ratio", "Target", "Measured", "Met")), rule(4)));
    }
    targets.add(line(List.of(measure, target, found.toString(), met ? "yes" : "**no**")));
  }

  private static String line(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |";
  }

  private static String rule(int columns) {
    return "|" + String.join("", Collections.nCopies(columns, "---|"));
  }

  /** Replaces what stands between {@code <!-- name -->} and {@code <!-- end -->} in a page. */
  static void publish(Path page, String name, String markdown) throws IOException {
    Matcher section =
        Pattern.compile("(?s)(?<=<!-- " + name + " -->\n).*?(?=<!-- end -->)")
            .matcher(Files.readString(page, UTF_8));
    if (!section.find()) {
      throw new IOException(page + " has no section named " + name);
    }
    Files.writeString(page, section.replaceFirst(Matcher.quoteReplacement(markdown)), UTF_8);
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(figures);
    lines.addAll(targets);
    return String.join("\n", lines) + "\n";
  }
}
