package dev.xsdtable.testing.internal.rows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes rows as {@code tabledata.list} does: {@code f} for fields, {@code v} for each value. */
public final class RestRows {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final boolean timestampsInMicros;

  public RestRows(boolean timestampsInMicros) {
    this.timestampsInMicros = timestampsInMicros;
  }

  /** Writes a row that has all its columns, in order. */
  public ObjectNode write(Map<?, ?> row) {
    return write(row.values());
  }

  /** Writes a row from its values. */
  public ObjectNode write(Collection<? extends @Nullable Object> values) {
    return NODES.objectNode().set("f", cells(values));
  }

  private ArrayNode cells(Iterable<?> values) {
    ArrayNode cells = NODES.arrayNode();
    values.forEach(value -> cells.addObject().set("v", value(value)));
    return cells;
  }

  private JsonNode value(@Nullable Object value) {
    if (value == null) {
      return NODES.nullNode();
    }
    if (value instanceof Map<?, ?> record) {
      return write(record);
    }
    return value instanceof List<?> items ? cells(items) : NODES.textNode(text(value));
  }

  private String text(Object value) {
    if (value instanceof Instant instant) {
      return BigDecimal.valueOf(micros(instant), timestampsInMicros ? 0 : 6).toPlainString();
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (value instanceof ByteString bytes) {
      return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }
    if (value instanceof LocalDateTime dateTime) {
      return dateTime.toLocalDate() + "T" + text(dateTime.toLocalTime());
    }
    if (value instanceof LocalTime time) {
      String pattern = time.equals(time.withNano(0)) ? "HH:mm:ss" : "HH:mm:ss.SSSSSS";
      return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).format(time);
    }
    return value.toString();
  }

  static long micros(Instant instant) {
    return instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1000;
  }
}
