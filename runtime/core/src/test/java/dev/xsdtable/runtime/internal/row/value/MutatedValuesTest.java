package dev.xsdtable.runtime.internal.row.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Damages good text at random, and holds each parser to a slow, plain reading of the same rules:
 * both give the same value, or both refuse.
 */
class MutatedValuesTest {
  private static final String ALPHABET = "00112459 +-.,:/eETtZz=Aa_\u0661";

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
      Object expected = PlainValues.read(column, text.strip());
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
}
