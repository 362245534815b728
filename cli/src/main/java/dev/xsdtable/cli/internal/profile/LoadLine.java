package dev.xsdtable.cli.internal.profile;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The {@code xsdtable load} command that a profile ends with.
 *
 * @param arguments what follows {@code xsdtable}
 */
record LoadLine(List<String> arguments) {
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_./:=+@-]+");

  /** Returns a load into a new DuckDB file, which needs no account and changes nothing else. */
  static LoadLine of(List<String> flags, boolean badRecords, List<String> inputs) {
    List<String> arguments = new ArrayList<>(List.of("load"));
    arguments.addAll(flags);
    if (badRecords) {
      arguments.addAll(List.of("--dead-letter", unused("rejected", "")));
    }
    arguments.addAll(List.of("--to", "duckdb:" + unused("tables", ".duckdb")));
    if (inputs.stream().anyMatch(input -> input.matches("-.+"))) {
      arguments.add("--");
    }
    arguments.addAll(inputs);
    return new LoadLine(List.copyOf(arguments));
  }

  private static String unused(String stem, String ending) {
    String name = stem + ending;
    for (int n = 2; Files.exists(Path.of(name)); n++) {
      name = stem + n + ending;
    }
    return name;
  }

  /** Returns the command as it is typed into this system's shell. */
  @Override
  public String toString() {
    return arguments.stream()
        .map(LoadLine::quoted)
        .collect(Collectors.joining(" ", "xsdtable ", ""));
  }

  private static String quoted(String word) {
    if (PLAIN.matcher(word).matches()) {
      return word;
    }
    return File.separatorChar == '\\'
        ? '"' + word.replace("\"", "\"\"") + '"'
        : "'" + word.replace("'", "'\\''") + "'";
  }
}
