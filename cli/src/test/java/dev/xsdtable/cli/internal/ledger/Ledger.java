package dev.xsdtable.cli.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Holds what went into a load against what came out. Every value is unique, so it can be known in
 * any text, and one that was changed on the way is one that never went in.
 */
final class Ledger {
  /** The table of what lies outside all rows. */
  static final String NO_TABLE = "";

  private static final Pattern VALUE = Pattern.compile("0?[1-9]\\d{5}[\\P{ASCII}&&[^\\xA0]]*");

  private record Entry(String table, String value) {}

  /** Values that may be missing together, if the summary counts that under a subject. */
  private record Excuse(String table, String subject, List<String> values) {}

  private final Set<Entry> input = new HashSet<>();
  private final Map<Entry, List<String>> contexts = new HashMap<>();
  private final List<Excuse> excuses = new ArrayList<>();
  private final Set<String> countedEarly = new HashSet<>();
  private final Set<Entry> output = new HashSet<>();
  private final Map<String, Long> counts = new HashMap<>();

  /** Returns the subject under which the records that user code drops are counted. */
  static String dropped(String table) {
    return "dropped from " + table;
  }

  /** Enters a record of the input, with the values that its row takes from outside it. */
  void record(String table, String xml, List<String> context) {
    mayBeCounted(table, dropped(table), xml);
    valuesIn(xml).forEach(value -> contexts.put(new Entry(table, value), context));
  }

  /** Enters text of the input that a load may pass over, if it counts that once. */
  void mayBeCounted(String table, String subject, String xml) {
    List<String> values = valuesIn(xml);
    values.forEach(value -> input.add(new Entry(table, value)));
    excuses.add(new Excuse(table, subject, values));
  }

  /**
   * Lets a subject's count include records that a later step rejects, and whose letters have it.
   */
  void isCountedEarly(String subject) {
    countedEarly.add(subject);
  }

  /** Enters a committed row. */
  void row(String table, String text) {
    List<String> values = new ArrayList<>(valuesIn(text));
    List<String> context =
        values.stream()
            .map(value -> contexts.get(new Entry(table, value)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(List.of());
    for (String value : context) {
      assertThat(values.remove(value)).as("the context %s is in %s", value, text).isTrue();
    }
    cameOut(table, values);
  }

  /** Enters the record of a dead letter. */
  void letter(String table, String xml) {
    cameOut(table, valuesIn(xml));
  }

  /** Enters a count of the summary. */
  void count(String subject, long count) {
    counts.merge(subject, count, Long::sum);
  }

  /** Asserts that every value is in a row, in a letter, or counted. */
  void balance() {
    Set<Entry> missing = new HashSet<>(input);
    missing.removeAll(output);
    Map<String, Long> due = new HashMap<>();
    Map<String, Long> goneWithRecord = new HashMap<>();
    for (Excuse excuse : excuses) {
      List<Entry> entries =
          excuse.values().stream().map(value -> new Entry(excuse.table(), value)).toList();
      boolean gone = entries.stream().noneMatch(output::contains);
      due.merge(excuse.subject(), gone ? 1L : 0L, Long::sum);
      if (gone
          && !excuse.subject().equals(dropped(excuse.table()))
          && entries.stream().allMatch(this::isInDroppedRecord)) {
        goneWithRecord.merge(excuse.subject(), 1L, Long::sum);
      }
      if (gone) {
        entries.forEach(missing::remove);
      }
    }
    assertThat(missing).as("values that were lost").isEmpty();
    for (String subject : new TreeSet<>(due.keySet())) {
      long gone = due.get(subject);
      assertThat(counts.getOrDefault(subject, 0L))
          .as("the count of %s", subject)
          .isBetween(
              gone - goneWithRecord.getOrDefault(subject, 0L),
              countedEarly.contains(subject) ? Long.MAX_VALUE : gone);
    }
  }

  /** What a step drops is counted once, as a record, whatever lay in it. */
  private boolean isInDroppedRecord(Entry entry) {
    return excuses.stream()
        .anyMatch(
            record ->
                record.subject().equals(dropped(entry.table()))
                    && record.values().contains(entry.value())
                    && record.values().stream()
                        .noneMatch(value -> output.contains(new Entry(entry.table(), value))));
  }

  private void cameOut(String table, List<String> values) {
    for (String value : values) {
      Entry entry = new Entry(table, value);
      assertThat(input.contains(entry)).as("%s went in", entry).isTrue();
      assertThat(output.add(entry)).as("%s came out only once", entry).isTrue();
    }
  }

  private static List<String> valuesIn(String text) {
    return VALUE
        .matcher(text.replaceAll("(?<=qty(>|\":\")\\d{3})\\.", ""))
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
