package dev.xsdtable.runtime.internal.row.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.internal.row.value.JsonSyntax;
import dev.xsdtable.runtime.internal.row.wire.CivilTime;
import dev.xsdtable.runtime.internal.row.wire.Decimals;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.Shape;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Renders a protobuf message as a JSON object, its members in the order of the columns. This is the
 * one spelling of NDJSON lines and of JSON columns. Not thread-safe.
 */
public final class JsonRenderer {
  /** Beyond this an integer is quoted, since many readers of JSON would round it. */
  private static final long MAX_SAFE_INTEGER = (1L << 53) - 1;

  private static final byte[] TRUE = "true".getBytes(US_ASCII);
  private static final byte[] FALSE = "false".getBytes(US_ASCII);

  private final Map<Shape, JsonMember[]> shapes = new HashMap<>();
  private final RowReader in = new RowReader();

  /**
   * For each field of the open messages, its number in the high half and its position in the low.
   */
  private long[] fields = new long[64];

  private int fieldCount;

  /** Whether this renders JSON columns, and not lines; and how many values the last one had. */
  private boolean counts;

  private int values;

  /**
   * Appends the value of a JSON column, given the bytes that it would have had as a RECORD.
   *
   * @return what {@link JsonText#countValues} would say of it
   * @throws dev.xsdtable.runtime.internal.row.value.BadValueException if it is too deep for
   *     BigQuery
   */
  public int render(Shape shape, byte[] bytes, int offset, int length, JsonOutput out) {
    JsonMember[] known = shapes.get(shape);
    counts = true;
    values = 0;
    render(known != null ? known : JsonMember.of(shape, shapes), bytes, offset, length, out);
    return values;
  }

  void render(JsonMember[] members, byte[] bytes, int offset, int length, JsonOutput out) {
    fieldCount = 0;
    in.open(bytes, offset);
    object(members, offset + length, 1, out);
  }

  /** Renders the message from the cursor to {@code end}. */
  private void object(JsonMember[] members, int end, int depth, JsonOutput out) {
    int first = fieldCount;
    int last = index(end);
    JsonMember previous = null;
    for (int i = first; i < last; i++) {
      JsonMember member = members[(int) (fields[i] >> 32) - 1];
      in.moveTo((int) fields[i]);
      field(member, previous, depth, out);
      previous = member;
    }
    if (previous == null || previous.repeated) {
      out.write(previous == null ? '{' : ']');
    }
    out.write('}');
    fieldCount = first;
  }

  /**
   * Lists the fields up to {@code end} in the order of the columns, and returns where the list
   * ends. A row has them in the order of its XML, so attributes come early.
   */
  private int index(int end) {
    int first = fieldCount;
    int count = first;
    boolean ordered = true;
    RowReader ahead = new RowReader().open(in.bytes(), in.position()); // It stays in registers.
    for (long last = 0; ahead.position() < end; ahead.skipValue()) {
      long field = ((long) ahead.readField() << 32) | ahead.position();
      if (count == fields.length) {
        fields = Arrays.copyOf(fields, 2 * count);
      }
      fields[count++] = field;
      ordered &= last < field;
      last = field;
    }
    if (!ordered) {
      Arrays.sort(fields, first, count);
    }
    fieldCount = count;
    return count;
  }

  /** Renders the value at the cursor, with all that stands between it and the one before. */
  private void field(JsonMember member, @Nullable JsonMember previous, int depth, JsonOutput out) {
    int inside = member.repeated ? depth + 1 : depth;
    if (inside >= JsonSyntax.MAX_DEPTH && (member.nests || inside > JsonSyntax.MAX_DEPTH)) {
      throw JsonSyntax.tooDeep();
    }
    if (member == previous && member.repeated) {
      out.write(',');
    } else {
      if (previous != null && previous.repeated) {
        out.write(']');
      }
      out.writePadded(previous == null ? '{' : ',', member.opening, member.openingLength);
    }
    values += member.weight;
    if (member.type == ColumnType.STRING) {
      string(out);
    } else if (member.type == ColumnType.INT64) {
      integer(in.readVarint(), out);
    } else if (member.type == ColumnType.RECORD) {
      int length = in.readLength();
      object(member.members(), in.position() + length, inside + 1, out);
    } else {
      other(member, out);
    }
  }

  private void string(JsonOutput out) {
    int length = in.readLength();
    out.writeString(in.bytes(), pass(length), length);
  }

  /** Moves the cursor over so many bytes, and returns where they start. */
  private int pass(int length) {
    int start = in.position();
    in.moveTo(start + length);
    return start;
  }

  private void other(JsonMember member, JsonOutput out) {
    switch (member.type) {
      case GEOGRAPHY, INTERVAL, RANGE -> string(out);
      case JSON -> {
        int length = in.readLength();
        int start = pass(length);
        out.writeRaw(in.bytes(), start, length);
        values += counts ? JsonText.countValues(in.bytes(), start, start + length) : 0;
      }
      case BOOL -> out.write(in.readVarint() != 0 ? TRUE : FALSE);
      case FLOAT64 -> out.writeDouble(in.readDouble());
      default -> quoted(member, out);
    }
  }

  private static void integer(long value, JsonOutput out) {
    if (value >= -MAX_SAFE_INTEGER && value <= MAX_SAFE_INTEGER) {
      out.writeLong(value);
    } else {
      out.writeString(Long.toString(value));
    }
  }

  private void quoted(JsonMember member, JsonOutput out) {
    out.write('"');
    switch (member.type) {
      case NUMERIC, BIGNUMERIC -> {
        int length = in.readLength();
        decimal(length, Decimals.scale(member.type), out);
        pass(length);
      }
      case TIMESTAMP -> timestamp(in.readVarint(), out);
      case DATE -> out.writeDate(LocalDate.ofEpochDay(in.readVarint()));
      case TIME -> time(CivilTime.time(in.readVarint()), out);
      case DATETIME -> {
        LocalDateTime dateTime = CivilTime.dateTime(in.readVarint());
        out.writeDate(dateTime.toLocalDate());
        out.write('T');
        time(dateTime.toLocalTime(), out);
      }
      default -> {
        int length = in.readLength();
        int start = pass(length);
        byte[] bytes = Arrays.copyOfRange(in.bytes(), start, start + length);
        out.write(Base64.getEncoder().encode(bytes));
      }
    }
    out.write('"');
  }

  private void decimal(int length, int scale, JsonOutput out) {
    int most = Math.min(scale, Decimals.MOST_KEPT);
    for (int kept = Decimals.leastKept(in, length, scale); kept <= most; kept++) {
      long digits = Decimals.readExactly(in, length, scale - kept);
      if (digits != Decimals.NO_FIT) {
        out.writeDecimal(digits, kept);
        return;
      }
    }
    out.writeAscii(Decimals.read(in, length, scale).toPlainString());
  }

  private static void timestamp(long micros, JsonOutput out) {
    long second = Math.floorDiv(micros, CivilTime.MICROS_PER_SECOND);
    long day = Math.floorDiv(second, CivilTime.SECONDS_PER_DAY);
    out.writeDate(LocalDate.ofEpochDay(day));
    out.write('T');
    out.writeTime(
        (int) (second - day * CivilTime.SECONDS_PER_DAY),
        (int) (micros - second * CivilTime.MICROS_PER_SECOND));
    out.write('Z');
  }

  private static void time(LocalTime time, JsonOutput out) {
    out.writeTime(time.toSecondOfDay(), time.get(ChronoField.MICRO_OF_SECOND));
  }
}
