package dev.xsdtable.testing.internal.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.testing.internal.Refusal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The default values of some columns, for the rows that are written at one time. */
public final class Defaults {
  private static final Pattern LITERAL =
      Pattern.compile(
          "(?i)(?:[a-z]+ *)?(['\"])(?<text>[^'\"\\\\]*)\\1|(?<bare>true|false|-?[\\d.]+)");

  /**
   * By {@link Column#key}. A value depends on the row's index, so that it is the same at each read.
   */
  private final Map<String, IntFunction<Object>> values = new HashMap<>();

  /** Refuses a default that the local cloud cannot evaluate. */
  public Defaults(List<Column> columns, Instant now) {
    columns.forEach(
        column ->
            values.put(
                Column.key(column.name()), evaluate(column, now.truncatedTo(ChronoUnit.MICROS))));
  }

  private static IntFunction<Object> evaluate(Column column, Instant now) {
    String function = column.defaultSql().toUpperCase(Locale.ROOT).replace("()", "");
    if (function.equals("GENERATE_UUID")) {
      String seed = UUID.randomUUID().toString();
      return row -> UUID.nameUUIDFromBytes((seed + row).getBytes(UTF_8)).toString();
    }
    LocalDateTime utc = LocalDateTime.ofInstant(now, ZoneOffset.UTC);
    Object value =
        switch (function) {
          case "CURRENT_TIMESTAMP" -> now;
          case "CURRENT_DATETIME" -> utc;
          case "CURRENT_DATE" -> utc.toLocalDate();
          case "CURRENT_TIME" -> utc.toLocalTime();
          default -> literal(column);
        };
    return row -> value;
  }

  private static Object literal(Column column) {
    Matcher literal = LITERAL.matcher(column.defaultSql());
    if (!literal.matches() || column.isRepeated() || column.type() == ColumnType.BYTES) {
      throw Refusal.notModelled("the default value " + column.defaultSql());
    }
    return Literals.parse(column, literal.group(literal.group("text") == null ? "bare" : "text"));
  }

  /** Returns the rows with a default wherever they have no value. */
  public Rows applyTo(Rows rows) {
    return values.isEmpty()
        ? rows
        : new Rows(
            rows.count(),
            () -> {
              List<Map<String, Object>> decoded = rows.decoder().get();
              return IntStream.range(0, decoded.size())
                  .mapToObj(index -> fill(decoded.get(index), index))
                  .toList();
            });
  }

  private Map<String, Object> fill(Map<String, Object> row, int index) {
    Map<String, Object> filled = new HashMap<>(row);
    values.forEach((key, value) -> filled.putIfAbsent(key, value.apply(index)));
    return filled;
  }
}
