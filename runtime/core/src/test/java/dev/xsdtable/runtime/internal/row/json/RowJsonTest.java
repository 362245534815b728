package dev.xsdtable.runtime.internal.row.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.row.wire.Decimals;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the loops that work on whole words to plain versions. */
class RowJsonTest {
  private final Random random = new Random(1);

  @Test
  void spellsIntegersAsJavaDoes() {
    JsonOutput out = new JsonOutput();
    StringBuilder expected = new StringBuilder();
    // Each half of eight digits takes every value, and then come all sizes.
    for (long half = 0; half < 10_000; half++) {
      long any = random.nextLong() >> random.nextInt(1, 64);
      for (long value : new long[] {half, -half, half * 10_001, half * 10_000, any}) {
        out.writeLong(value);
        out.write(' ');
        expected.append(value).append(' ');
      }
    }
    out.writeLong(100_000_000);
    assertThat(out.toString()).isEqualTo(expected + "100000000");
  }

  @Test
  void spellsDecimalsOfEveryScaleAsJavaDoes() {
    for (ColumnType type : List.of(ColumnType.NUMERIC, ColumnType.BIGNUMERIC)) {
      RowJson json = new RowJson(new TableSchema(List.of(Field.of("d", type, Mode.NULLABLE))));
      int scale = Decimals.scale(type);
      for (int run = 0; run < 20_000; run++) {
        BigInteger digits = new BigInteger(random.nextInt(70), random).shiftLeft(run % 12);
        BigDecimal value =
            new BigDecimal(run % 5 == 0 ? digits.negate() : digits, random.nextInt(scale + 1));
        RowWriter row = new RowWriter();
        Decimals.write(row, 1, value.setScale(scale).unscaledValue());

        assertThat(json.toJson(row.bytes(), 0, row.size()))
            .isEqualTo("{\"d\":\"" + value.stripTrailingZeros().toPlainString() + "\"}");
      }
    }
  }

  @Test
  void escapesEveryCharacterAtEveryPlaceWhateverFollows() {
    for (int length = 1; length < 19; length++) {
      for (int at = 0; at < length; at++) {
        for (char c = 0; c < 0xE0; c++) {
          String text = "#".repeat(at) + c + " ".repeat(length - at - 1);
          byte[] bytes = ("\"" + text + "\n\"\\".repeat(random.nextInt(6))).getBytes(UTF_8);
          JsonOutput out = new JsonOutput();
          out.writeString(bytes, 1, text.getBytes(UTF_8).length);
          assertThat(out.toString()).isEqualTo('"' + text.replace("" + c, escape(c)) + '"');
        }
      }
    }
  }

  @Test
  void escapesManyCharactersInOneString() {
    for (int run = 0; run < 5000; run++) {
      StringBuilder text = new StringBuilder();
      StringBuilder expected = new StringBuilder();
      for (int i = random.nextInt(300); i > 0; i--) {
        char c = "ab\"\\\n\1é".charAt(random.nextInt(1 + run % 7));
        text.append(c);
        expected.append(escape(c));
      }
      JsonOutput out = new JsonOutput();
      out.writeString(text.toString());
      assertThat(out.toString()).isEqualTo("\"" + expected + "\"");
    }
  }

  @Test
  void ordersMembersByColumnAndItemsAsTheyCame() {
    List<Field> fields =
        IntStream.rangeClosed(1, 40)
            .mapToObj(i -> Field.of("c".repeat(i), ColumnType.INT64, Mode.REPEATED))
            .toList();
    RowJson json = new RowJson(new TableSchema(fields));
    for (int run = 0; run < 2000; run++) {
      if (run % 5 == 0) {
        json = new RowJson(new TableSchema(fields)); // One that has yet to learn the order.
      }
      RowWriter row = new RowWriter();
      Map<Integer, List<Integer>> columns = new TreeMap<>();
      for (int item = random.nextInt(1 + run % 49); item > 0; item--) {
        int field = 1 + random.nextInt(fields.size());
        row.writeVarint(field, item);
        columns.computeIfAbsent(field, k -> new ArrayList<>()).add(item);
      }
      StringJoiner expected = new StringJoiner(",", "{", "}");
      columns.forEach((field, items) -> expected.add('"' + "c".repeat(field) + "\":" + items));
      assertThat(json.toJson(row.bytes(), 0, row.size()))
          .isEqualTo(expected.toString().replace(" ", ""));
    }
  }

  private static String escape(char c) {
    int known = "\"\\\n\r\t".indexOf(c);
    if (known >= 0) {
      return "\\" + "\"\\nrt".charAt(known);
    }
    return c < ' ' ? String.format(Locale.ROOT, "\\u%04x", (int) c) : String.valueOf(c);
  }
}
