package dev.xsdtable.schema.internal.model;

import dev.xsdtable.schema.ColumnType;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a producer writes a column's values, where that is not how XSD spells them.
 *
 * @param dateFormats the patterns of {@link DatePattern}, tried before XSD's spelling
 * @param nullValues the texts that are NULL, without white space round them
 * @param decimalSeparator a comma or a point, of which the other then separates groups of three
 *     digits; empty for XSD's numbers, which have a point and no groups
 */
public record Notation(List<String> dateFormats, List<String> nullValues, String decimalSeparator) {
  /** XSD's own spelling. */
  public static final Notation NONE = new Notation(List.of(), List.of(), "");

  private static final Pattern WITH_COMMA = number("\\.", ",");
  private static final Pattern WITH_POINT = number(",", "\\.");

  private static Pattern number(String group, String decimal) {
    return Pattern.compile(
        "[+-]?(?:[1-9]\\d{0,2}(?:%s\\d{3})++|\\d*+)(?:%s\\d*+)?(?:[eE][+-]?\\d++)?"
            .formatted(group, decimal));
  }

  /** Returns the notation that only has a decimal separator. */
  public static Notation ofSeparator(String decimalSeparator) {
    return new Notation(List.of(), List.of(), decimalSeparator);
  }

  public boolean isNone() {
    return equals(NONE);
  }

  /**
   * Returns this notation with the patterns and texts of another, and its separator if it has one.
   */
  public Notation plus(Notation other) {
    return new Notation(
        both(dateFormats, other.dateFormats),
        both(nullValues, other.nullValues),
        other.decimalSeparator.isEmpty() ? decimalSeparator : other.decimalSeparator);
  }

  /** Returns one column's notation, completed by that of all columns. Only NULLs add up. */
  public Notation over(Notation general) {
    return new Notation(
        dateFormats.isEmpty() ? general.dateFormats : dateFormats,
        both(nullValues, general.nullValues),
        decimalSeparator.isEmpty() ? general.decimalSeparator : decimalSeparator);
  }

  /** Returns the part of this notation that means something to a column of a type. */
  public Notation forType(ColumnType type) {
    return new Notation(
        dateFormats.stream().filter(format -> DatePattern.of(format).suits(type)).toList(),
        nullValues,
        switch (type) {
          case INT64, NUMERIC, BIGNUMERIC, FLOAT64 -> decimalSeparator;
          default -> "";
        });
  }

  /**
   * Returns a number in XSD's spelling, or null if it has a point or a comma out of place. Text
   * with neither stays as it is.
   */
  public @Nullable String plainNumber(String text) {
    if (decimalSeparator.isEmpty() || (text.indexOf('.') < 0 && text.indexOf(',') < 0)) {
      return text;
    }
    if (decimalSeparator.equals(",")) {
      return WITH_COMMA.matcher(text).matches() ? text.replace(".", "").replace(',', '.') : null;
    }
    return WITH_POINT.matcher(text).matches() ? text.replace(",", "") : null;
  }

  private static List<String> both(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
