package dev.xsdtable.runtime.internal.row.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.bigquery.storage.v1.BQTableSchemaToProtoDescriptor;
import com.google.cloud.bigquery.storage.v1.BigDecimalByteStringEncoder;
import com.google.cloud.bigquery.storage.v1.CivilTimeEncoder;
import com.google.cloud.bigquery.storage.v1.JsonToProtoMessage;
import com.google.cloud.bigquery.storage.v1.TableFieldSchema;
import com.google.cloud.bigquery.storage.v1.TableSchema;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.DynamicMessage;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Random;
import org.json.JSONObject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the encoders, the decoder and the NDJSON to Google's client, on random values. */
class GoogleEncodingTest {
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"RECORD", "RANGE"})
  void everyTypeIsEncodedAsGoogleDoes(ColumnType column) throws Exception {
    TableSchema schema =
        TableSchema.newBuilder()
            .addFields(
                TableFieldSchema.newBuilder()
                    .setName("v")
                    .setMode(TableFieldSchema.Mode.NULLABLE)
                    .setType(
                        TableFieldSchema.Type.valueOf(
                            column == ColumnType.FLOAT64 ? "DOUBLE" : column.name())))
            .build();
    Descriptor descriptor =
        BQTableSchemaToProtoDescriptor.convertBQTableSchemaToProtoDescriptor(schema);
    ValueEncoder encoder = ValueEncoder.of(ValueType.of(column), ReadOptions.DEFAULT);
    Random random = new Random(column.name().hashCode());
    for (int i = 0; i < 2000; i++) {
      Object value = random(column, random);
      String text = spell(value);
      Object given = value instanceof byte[] bytes ? ByteString.copyFrom(bytes) : text;
      DynamicMessage google =
          JsonToProtoMessage.INSTANCE.convertToProtoMessage(
              descriptor, schema, new JSONObject().put("v", given), false);

      for (Object input : new Object[] {value, text}) {
        RowWriter ours = new RowWriter();
        assertThat(encoder.writeObject(ours, 1, input)).isEqualTo(Loss.NONE);
        assertThat(ours.toByteArray()).as(text).isEqualTo(google.toByteArray());
      }
      Object field = google.getField(descriptor.findFieldByNumber(1));
      assertThat(field).as(text).isEqualTo(byGooglesEncoder(column, value, field));

      Encoded encoded = Encoded.encode(ValueType.of(column), text);
      assertThat(encoded.value()).as(text).isEqualTo(decoded(value));
      if (column != ColumnType.JSON) {
        assertThat(
                parse(column, new JSONObject("{\"v\":" + encoded.json() + "}").get("v").toString()))
            .as(encoded.json())
            .isEqualTo(decoded(value));
      }
    }
  }

  private static Object byGooglesEncoder(ColumnType column, Object value, Object otherwise) {
    return switch (column) {
      case NUMERIC -> BigDecimalByteStringEncoder.encodeToNumericByteString((BigDecimal) value);
      case BIGNUMERIC ->
          BigDecimalByteStringEncoder.encodeToBigNumericByteString((BigDecimal) value);
      case TIME -> CivilTimeEncoder.encodePacked64TimeMicrosLocalTime((LocalTime) value);
      case DATETIME ->
          CivilTimeEncoder.encodePacked64DatetimeMicrosLocalDateTime((LocalDateTime) value);
      default -> otherwise;
    };
  }

  private static Object random(ColumnType column, Random random) {
    LocalDate date = LocalDate.ofEpochDay(random.nextLong(-719_161, 2_932_896));
    long unit = new long[] {1_000, 1_000_000, 1_000_000_000}[random.nextInt(3)];
    LocalTime time = LocalTime.ofNanoOfDay(random.nextLong(86_400_000_000_000L) / unit * unit);
    return switch (column) {
      case BOOL -> Boolean.valueOf(random.nextBoolean());
      case INT64 -> Long.valueOf(random.nextLong() >> random.nextInt(64));
      case FLOAT64 ->
          Double.valueOf(
              random.nextBoolean()
                  ? decimal(random, 50, 17).doubleValue()
                  : Math.scalb(random.nextGaussian(), random.nextInt(-1070, 1020)));
      case NUMERIC -> decimal(random, 96, 9);
      case BIGNUMERIC -> decimal(random, 126, random.nextBoolean() ? 38 : 10);
      case TIMESTAMP ->
          date.atTime(time).atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-56, 57) * 900));
      case DATETIME -> date.atTime(time);
      case DATE -> date;
      case TIME -> time;
      case BYTES -> string(random).getBytes(UTF_8);
      case JSON -> "{\"a\":[" + random.nextInt() + "]}";
      case GEOGRAPHY -> "POINT(" + random.nextInt(180) + " 0)";
      case INTERVAL -> random.nextInt(99) + "-2 3 4:5:6";
      default -> string(random);
    };
  }

  private static BigDecimal decimal(Random random, int maxBits, int maxScale) {
    BigInteger digits = new BigInteger(random.nextInt(maxBits + 1), random);
    return new BigDecimal(
        random.nextBoolean() ? digits : digits.negate(), random.nextInt(maxScale + 1));
  }

  private static String string(Random random) {
    int limit = new int[] {0x80, 0x800, 0x110000}[random.nextInt(3)];
    int[] codePoints =
        random
            .ints(0, limit)
            .filter(c -> c < 0xD800 || c > 0xDFFF)
            .limit(random.nextInt(200))
            .toArray();
    return new String(codePoints, 0, codePoints.length);
  }

  private static String spell(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof OffsetDateTime dateTime) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(dateTime);
    }
    return value instanceof byte[] bytes
        ? Base64.getEncoder().encodeToString(bytes)
        : value.toString();
  }

  private static Object decoded(Object value) {
    if (value instanceof BigDecimal decimal) {
      return new BigDecimal(decimal.stripTrailingZeros().toPlainString());
    }
    return value instanceof OffsetDateTime dateTime ? dateTime.toInstant() : value;
  }

  private static Object parse(ColumnType column, String json) {
    return switch (column) {
      case BOOL -> Boolean.valueOf(json);
      case INT64 -> Long.valueOf(json);
      case FLOAT64 -> Double.valueOf(json);
      case NUMERIC, BIGNUMERIC -> new BigDecimal(json);
      case TIMESTAMP -> Instant.parse(json);
      case DATETIME -> LocalDateTime.parse(json);
      case DATE -> LocalDate.parse(json);
      case TIME -> LocalTime.parse(json);
      case BYTES -> Base64.getDecoder().decode(json);
      default -> json;
    };
  }
}
