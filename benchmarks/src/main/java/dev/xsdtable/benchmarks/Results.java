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

/** What one part of the benchmark found, as tables in Markdown. */
final class Results {
  private final List<String> lines = new ArrayList<>();

  /** Starts the table of figures, under a sentence that says how they were taken. */
  Results(String method, List<String> columns) {
    lines.add(method);
    nextTable(columns);
  }

  void row(List<String> cells) {
    lines.add(line(cells));
  }

  /** Starts another table under the last. */
  void nextTable(List<String> columns) {
    lines.addAll(List.of("", line(columns), rule(columns.size())));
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
    return String.join("\n", lines) + "\n";
  }
}
