package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.internal.format.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The lines of a script of ALTER TABLE statements. One with no actions is left out. */
final class AlterScript {
  private final String alter;
  private final List<String> lines = new ArrayList<>();

  AlterScript(String table) {
    this.alter = "ALTER TABLE " + Sql.name(table);
  }

  /** Adds one statement with all these actions, after its explanation. */
  void run(Stream<String> actions, String... explanation) {
    lines.addAll(explained(actions.toList(), explanation));
  }

  /** Adds such a statement as a comment. */
  void suggest(Stream<String> actions, String... explanation) {
    explained(actions.toList(), explanation).forEach(this::comment);
  }

  void comment(String text) {
    lines.add(Sql.comment(text));
  }

  List<String> lines() {
    return List.copyOf(lines);
  }

  /** Adds the explanation, and returns the statement's lines. */
  private List<String> explained(List<String> actions, String... explanation) {
    if (actions.isEmpty()) {
      return List.of();
    }
    Stream.of(explanation).forEach(this::comment);
    String all = String.join(",\n", actions) + ";";
    return (alter + (actions.size() == 1 ? " " + all : "\n" + all.indent(2))).lines().toList();
  }
}
