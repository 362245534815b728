package dev.xsdtable.runtime.internal.row.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Damages good text at random, and holds each parser to a slow, plain reading of the same rules:
 * both give the same value, or both refuse.
 */
class MutatedValuesTest {
  private static final String ALPHABET = "00112459 +-.,:/eETtZz=Aa_\u0661";
  private static final String NUMBER = "[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?";
  private static final String DATE = "(?<y>\\d{4,8})(?<s>[-/])(?<m>\\d\\d?)\\k<s>(?<d>\\d\\d?)";
  private static final String TIME =
      "(?<h>\\d\\d?):(?<min>\\d\\d)(:(?<sec>\\d\\d)([.,](?<f>\\d+))?)?";
  private static final String ZONE = "(?<z>[Zz]|(?i:utc)|[+-]\\d\\d(:?\\d\\d)?)";
  private static final Pattern DATE_TIME =
      Pattern.compile(DATE + "([Tt ]" + TIME + " ?)?" + ZONE + "?");
  private static final Pattern TIME_ONLY = Pattern.compile(TIME + " ?" + ZONE + "?");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          BOOL       | true;False;1
          INT64      | -42;9223372036854775807;123456789012345678;1.000
          NUMERIC    | 4500.00;-0.123456789;1.5E-3;12345678901234567890123456789.5
          BIGNUMERIC | 4500.00;-.123456789012345678;1e37
          FLOAT64    | 0.1;-9007199254740993.5;1.7E308;4.9e-324;INF
          TIMESTAMP  | 2024-02-29T23:59:59.123456+05:30;0001-01-01T00:00:00Z;9999-12-31 24:00
          DATETIME   | 2024-02-29T23:59:59.1234567;2024/2/9 1:00
          DATE       | 2024-02-29;1900-02-28Z;2024-12-01T00:00:00
          TIME       | 23:59:59.999999;24:00:00;1:02-0130
          BYTES      | aGVsbG8=;AAEC/w==
          """)
  void givesTheRightValueOrRefuses(ColumnType column, String seeds) {
    Random random = new Random(column.name().hashCode());
    List<String> originals = List.of(seeds.split(";", -1));
    int accepted = 0;
    int runs = 6000;
    for (int i = 0; i < runs; i++) {
      String text = mutate(originals.get(i % originals.size()), random);
      if (text.isBlank()) {
        continue;
      }
      Object expected = readPlainly(column, text.strip());
      Encoded actual = Encoded.encode(ValueType.of(column), text);
      assertThat(actual.value()).as("\"%s\": %s", text, actual.error()).isEqualTo(expected);
      assertThat(actual.error() != null).as(text).isEqualTo(expected == null);
      accepted += expected == null ? 0 : 1;
    }
    assertThat(accepted).isBetween(runs / 100, runs - runs / 10);
  }

  private static String mutate(String original, Random random) {
    StringBuilder text = new StringBuilder(original);
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      char c = ALPHABET.charAt(random.nextInt(ALPHABET.length()));
      switch (random.nextInt(7)) {
        case 0, 1 -> text.insert(random.nextInt(text.length() + 1), c);
        case 2 -> text.deleteCharAt(at);
        case 3 -> text.setLength(at);
        default -> text.setCharAt(at, c);
      }
    }
    return text.toString();
  }

  /** Returns null for text that must be refused. */
  private static Object readPlainly(ColumnType column, String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    try {
      return switch (column) {
        case BOOL ->
            lower.matches("true|false|1|0") ? Boolean.valueOf(lower.matches("true|1")) : null;
        case INT64 ->
            text.matches("[+-]?[1-9]\\d{0,2}\\.000")
                ? null
                : Long.valueOf(number(text).longValueExact());
        case NUMERIC -> decimal(number(text), 9, new BigDecimal("1e29"));
        case BIGNUMERIC ->
            decimal(number(text), 38, BigDecimal.valueOf(2).pow(255).movePointLeft(38));
        case FLOAT64 -> floating(lower);
        case BYTES ->
            (text.matches(".*[-_].*") ? Base64.getUrlDecoder() : Base64.getDecoder())
                .decode(text.replace(" ", ""));
        default -> temporal(column, text);
      };
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      return null;
    }
  }

  private static BigDecimal number(String text) {
    if (!text.matches(NUMBER)) {
      throw new NumberFormatException(text);
    }
    return new BigDecimal(text.replaceFirst("([eE][+-]?)0*[1-9]\\d{3,}$", "$1999"));
  }

  private static BigDecimal decimal(BigDecimal value, int scale, BigDecimal bound) {
    BigDecimal kept = value.setScale(scale, RoundingMode.DOWN).stripTrailingZeros();
    return kept.abs().compareTo(bound) < 0 ? kept.setScale(Math.max(kept.scale(), 0)) : null;
  }

  private static Double floating(String text) {
    if (text.matches("[+-]?inf(inity)?|nan")) {
      return Double.valueOf(text.replaceFirst("inf.*", "Infinity").replace("nan", "NaN"));
    }
    return text.matches(NUMBER) && Double.isFinite(Double.parseDouble(text))
        ? Double.valueOf(text)
        : null;
  }

  private static Object temporal(ColumnType column, String text) {
    Matcher m = (column == ColumnType.TIME ? TIME_ONLY : DATE_TIME).matcher(text);
    if (!m.matches()) {
      return null;
    }
    String zone = m.group("z");
    ZoneOffset offset =
        zone == null || Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone);
    String fraction = m.group("f") == null ? "" : m.group("f");
    boolean wholeHour = field(m, "min") + field(m, "sec") == 0 && fraction.matches("0*");
    boolean endOfDay = field(m, "h") == 24 && wholeHour;
    int micro = Integer.parseInt((fraction + "000000").substring(0, 6));
    LocalTime time =
        LocalTime.of(endOfDay ? 0 : field(m, "h"), field(m, "min"), field(m, "sec"), micro * 1000);
    if (column == ColumnType.TIME) {
      return time;
    }
    LocalDate date = LocalDate.of(field(m, "y"), field(m, "m"), field(m, "d"));
    LocalDateTime local = date.plusDays(endOfDay ? 1 : 0).atTime(time);
    int year =
        (column == ColumnType.TIMESTAMP ? local.minusSeconds(offset.getTotalSeconds()) : local)
            .getYear();
    if (year < 1 || year > 9999) {
      return null;
    }
    if (column == ColumnType.DATE) {
      return field(m, "h") == 0 && wholeHour ? date : null;
    }
    return column == ColumnType.TIMESTAMP ? local.toInstant(offset) : local;
  }

  private static int field(Matcher match, String name) {
    return match.group(name) == null ? 0 : Integer.parseInt(match.group(name));
  }
}
