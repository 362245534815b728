package dev.xsdtable.runtime.internal.row.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.xsdtable.runtime.internal.fuzz.FuzzTarget;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.List;

/** Holds encoders to {@link PlainValues}: the same value with the same loss, or both refuse. */
abstract class ValueFuzzTarget extends FuzzTarget {
  private final List<ColumnType> columns;

  ValueFuzzTarget(ColumnType... columns) {
    this.columns = List.of(columns);
  }

  @Override
  protected void check(byte[] input) {
    String text = new String(input, UTF_8);
    String token = text.replaceAll("\\A[ \t\r\n]++|[ \t\r\n]++\\z", "");
    for (ColumnType column : columns) {
      Object expected = PlainValues.read(column, token);
      Encoded actual = Encoded.encode(ValueType.of(column), text);
      String what = column + " of \"" + text + "\": " + actual;

      assertEquals(expected, actual.value(), what);
      assertEquals(expected == null && !token.isEmpty(), actual.error() != null, what);
      if (expected != null) {
        assertEquals(PlainValues.loss(column, token), actual.loss(), what);
        assertEquals(expected, PlainValues.read(column, actual.json().replace("\"", "")), what);
      }
    }
  }
}
