package dev.xsdtable.runtime.internal.row.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The hand-written arithmetic of the wire format, against plain versions. */
class RowWriterTest {
  @Test
  void nestedMessagesOfAnySizeAreProtobufs() {
    for (int field : new int[] {1, 15, 16, 2047, 2048, 10_000}) {
      for (int size : new int[] {0, 124, 125, 126, 127, 128, 16_379, 16_384, 2_100_000}) {
        RowWriter out = new RowWriter();
        int outer = out.beginMessage(field);
        int inner = out.beginMessage(2);
        out.writeString(1, "x".repeat(size));
        out.endMessage(inner);
        out.endMessage(outer);

        ByteString text = ByteString.copyFromUtf8("x".repeat(size));
        assertThat(ByteString.copyFrom(out.toByteArray()))
            .isEqualTo(message(field, message(2, message(1, text))));
      }
    }
  }

  private static ByteString message(int field, ByteString content) {
    return UnknownFieldSet.newBuilder()
        .addField(field, UnknownFieldSet.Field.newBuilder().addLengthDelimited(content).build())
        .build()
        .toByteString();
  }

  @Test
  void varintsOfEveryLengthAreProtobufs() {
    Random random = new Random(1);
    for (int bit = 0; bit < Long.SIZE; bit++) {
      long power = 1L << bit;
      for (long value : new long[] {power - 1, power, -power, random.nextLong() >>> bit}) {
        RowWriter out = new RowWriter();
        out.writeVarint(1, value);

        UnknownFieldSet.Field field = UnknownFieldSet.Field.newBuilder().addVarint(value).build();
        assertThat(out.toByteArray())
            .isEqualTo(UnknownFieldSet.newBuilder().addField(1, field).build().toByteArray());
      }
    }
  }

  @Test
  void decimalsInWordsEqualThoseInBigIntegers() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      long digits = i < 39 ? Long.MAX_VALUE : random.nextLong() >> random.nextInt(64);
      int power = i % 39;
      BigInteger scaled = BigInteger.TEN.pow(power).multiply(BigInteger.valueOf(digits));
      RowWriter fast = new RowWriter();
      RowWriter plain = new RowWriter();
      Decimals.write(fast, 1, digits, power);
      Decimals.write(plain, 1, scaled);
      assertThat(fast.toByteArray()).isEqualTo(plain.toByteArray());

      int divisor = random.nextInt(39);
      BigInteger[] quotient = scaled.divideAndRemainder(BigInteger.TEN.pow(divisor));
      boolean fits = quotient[1].signum() == 0 && quotient[0].bitLength() < 64;
      RowReader in = new RowReader().open(i % 2 == 0 ? fast.bytes() : fast.toByteArray(), 1);
      assertThat(Decimals.readExactly(in, in.readLength(), divisor))
          .isEqualTo(fits ? quotient[0].longValue() : Decimals.NO_FIT);
    }
  }

  @Test
  void everyDayHasItsNumber() {
    long wrong =
        LocalDate.of(0, 1, 1)
            .datesUntil(LocalDate.of(10_001, 1, 1))
            .filter(
                day ->
                    CivilTime.epochDay(day.getYear(), day.getMonthValue(), day.getDayOfMonth())
                        != day.toEpochDay())
            .count();
    assertThat(wrong).isZero();
  }
}
