package dev.xsdtable.schema.internal.settings;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.DatePattern;
import dev.xsdtable.schema.internal.model.Notation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The settings that say how values are written, as the user wrote them. Each is {@code
 * [PATH=]VALUE}, and one without a path holds for every column that it suits.
 *
 * @param dateFormats the patterns of dates and times
 * @param nullValues the texts that are NULL
 * @param decimalSeparators the decimal separators
 */
public record NotationSettings(
    List<String> dateFormats, List<String> nullValues, List<String> decimalSeparators) {
  /** Nothing set. */
  public static final NotationSettings NONE = new NotationSettings(List.of(), List.of(), List.of());

  /** A path may have a namespace with an equals sign in it, and so may a value. */
  private static final Pattern WITH_PATH = Pattern.compile("(?s)((?:\\{[^}]*}|[^={])*+)=(.*)");

  /**
   * One setting.
   *
   * @param name the setting's flag, without its dashes
   * @param text its value as it was written, path and all
   * @param path the path; empty if it has none
   * @param notation what it says
   */
  public record Entry(String name, String text, String path, Notation notation) {}

  /** Copies the lists. */
  public NotationSettings {
    dateFormats = List.copyOf(dateFormats);
    nullValues = List.copyOf(nullValues);
    decimalSeparators = List.copyOf(decimalSeparators);
  }

  /**
   * Returns the settings one by one.
   *
   * @throws UsageException if a pattern or a separator is none, or two separators conflict
   */
  public List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    add(entries, "date-format", dateFormats, NotationSettings::dateFormat);
    add(entries, "null-value", nullValues, text -> new Notation(List.of(), List.of(text), ""));
    add(entries, "decimal-separator", decimalSeparators, NotationSettings::decimalSeparator);
    Map<String, String> separators = new HashMap<>();
    for (Entry entry : entries) {
      String separator = entry.notation().decimalSeparator();
      if (!separator.isEmpty()
          && !separators.computeIfAbsent(entry.path(), path -> separator).equals(separator)) {
        throw new UsageException(
            "--decimal-separator is both a point and a comma for the same columns; give the"
                + " exceptions a path, as in Price=.");
      }
    }
    return entries;
  }

  /** Returns what the settings without a path say together. */
  public Notation general() {
    return entries().stream()
        .filter(entry -> entry.path().isEmpty())
        .map(Entry::notation)
        .reduce(Notation.NONE, Notation::plus);
  }

  private static void add(
      List<Entry> entries, String name, List<String> texts, Function<String, Notation> read) {
    for (String text : texts) {
      Matcher parts = WITH_PATH.matcher(text);
      boolean split = parts.matches();
      try {
        Notation notation = read.apply((split ? parts.group(2) : text).strip());
        entries.add(new Entry(name, text, split ? parts.group(1).strip() : "", notation));
      } catch (IllegalArgumentException e) {
        throw new UsageException("--" + name + " \"" + text + "\": " + e.getMessage(), e);
      }
    }
  }

  private static Notation dateFormat(String pattern) {
    DatePattern.of(pattern);
    return new Notation(List.of(pattern), List.of(), "");
  }

  private static Notation decimalSeparator(String separator) {
    if (!separator.equals(",") && !separator.equals(".")) {
      throw new IllegalArgumentException("give a comma or a point");
    }
    return Notation.ofSeparator(separator);
  }
}
