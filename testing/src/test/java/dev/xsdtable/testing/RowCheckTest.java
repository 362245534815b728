package dev.xsdtable.testing;

import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.bigquery.storage.v1.AppendRowsResponse;
import com.google.cloud.bigquery.storage.v1.BigDecimalByteStringEncoder;
import com.google.cloud.bigquery.storage.v1.CivilTimeEncoder;
import com.google.cloud.bigquery.storage.v1.JsonStreamWriter;
import com.google.cloud.bigquery.storage.v1.ProtoSchemaConverter;
import com.google.cloud.bigquery.storage.v1.RowError;
import com.google.cloud.bigquery.storage.v1.WriteStream;
import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.Int64Value;
import com.google.protobuf.StringValue;
import com.google.protobuf.UnknownFieldSet;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.json.JSONArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RowCheckTest extends WriteTestBase {
  private void createColumn(String type, String more) {
    cloud.createTable(TABLE, json("[{'name':'v','type':'" + type + "'" + more + "}]"));
  }

  private AppendRowsResponse send(String protoType, ByteString... rows) {
    return appendToDefault(message(field("v", 1, protoType)), rows(rows));
  }

  @Test
  void decodesWhatGooglesJsonWriterEncodes() throws Exception {
    cloud.createTable(TABLE, AllTypes.SCHEMA);
    WriteStream stream =
        writeClient()
            .createWriteStream(
                TABLE_PATH, WriteStream.newBuilder().setType(WriteStream.Type.COMMITTED).build());
    try (JsonStreamWriter writer =
        JsonStreamWriter.newBuilder(stream.getName(), stream.getTableSchema(), writeClient())
            .build()) {
      JSONArray rows = new JSONArray("[" + AllTypes.LINE + "]");
      rows.getJSONObject(0)
          .put("bytes", ByteString.fromHex("00ff"))
          .put("json", json("{'b': 1.0, 'a': [null], 'b': 2}"));
      writer.append(rows).get();
    }
    assertThat(cloud.table(TABLE).rows()).containsExactly(AllTypes.row());
  }

  @ParameterizedTest
  @CsvSource({"NUMERIC, 126, 9", "BIGNUMERIC, 254, 38"})
  void decodesGooglesDecimals(String type, int bits, int scale) {
    createColumn(type, "");
    Random random = new Random(1);
    List<BigDecimal> values = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      BigDecimal value = new BigDecimal(new BigInteger(random.nextInt(bits + 1), random), scale);
      values.add(random.nextBoolean() ? value : value.negate());
    }
    Function<BigDecimal, ByteString> encoder =
        scale == 9
            ? BigDecimalByteStringEncoder::encodeToNumericByteString
            : BigDecimalByteStringEncoder::encodeToBigNumericByteString;
    send(
        "BYTES",
        values.stream()
            .map(encoder)
            .map(bytes -> BytesValue.of(bytes).toByteString())
            .toArray(ByteString[]::new));
    assertThat(column("v").stream().map(value -> ((BigDecimal) value).setScale(scale)))
        .containsExactlyElementsOf(values);
  }

  @Test
  void decodesGooglesDateTimes() {
    createColumn("DATETIME", "");
    LocalDateTime first = LocalDateTime.of(1, 1, 1, 0, 0);
    List<LocalDateTime> values =
        new Random(2)
            .longs(500, 0, 315_537_897_600_000_000L)
            .mapToObj(micros -> first.plus(micros, ChronoUnit.MICROS))
            .toList();
    send(
        "INT64",
        values.stream()
            .map(
                value ->
                    Int64Value.of(CivilTimeEncoder.encodePacked64DatetimeMicrosLocalDateTime(value))
                        .toByteString())
            .toArray(ByteString[]::new));
    assertThat(column("v")).containsExactlyElementsOf(values);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          NUMERIC | ``                             | BYTES  | 0a05808231be1c     | 123.45
          NUMERIC | ,'precision':'4','scale':'1'   | BYTES  | 0a05808231be1c     | 123.5
          NUMERIC | ``                             | STRING | 0a03316532         | 100
          INT64   | ``                             | UINT32 | 08ffffffff0f       | 4294967295
          INT64   | ``                             | INT64  | 0800               | 0
          BOOL    | ``                             | INT32  | 0802               | true
          FLOAT64 | ``                             | DOUBLE | 090000000000000080 | 0.0
          STRING  | ,'maxLength':'1'               | STRING | 0a04f09f9880       | 😀
          """)
  void storesValue(String type, String more, String protoType, String row, String expected) {
    createColumn(type, more);
    send(protoType, ByteString.fromHex(row));
    assertThat(column("v")).singleElement().hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          STRING  | ,'mode':'REQUIRED'           | STRING | ``               | Missing required field: v
          STRING  | ``                           | STRING | 0a06eda0bdedb880 | not valid UTF-8
          STRING  | ``                           | STRING | 0801             | Wire type 0
          STRING  | ``                           | STRING | 0a0561           | cannot be parsed
          STRING  | ``                           | STRING | 120161           | has no field 2
          STRING  | ``                           | STRING | 0a01610a0162     | set twice
          JSON    | ``                           | STRING | 0a017b           | Invalid JSON
          JSON    | ``                           | STRING | 0a03312032       | text follows
          NUMERIC | ``                           | BYTES  | 0a00             | Invalid NUMERIC
          NUMERIC | ``                           | BYTES  | 0a100000000040228a097ac4865aa84c3b4b | out of range
          NUMERIC | ,'precision':'3','scale':'1' | BYTES  | 0a05808231be1c   | out of range
          """)
  void refusesRow(String type, String more, String protoType, String row, String message) {
    createColumn(type, more);
    assertThat(send(protoType, ByteString.fromHex(row)).getRowErrors(0).getMessage())
        .contains(message);
    assertThat(cloud.table(TABLE).rowCount()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "DATE, 2932896, 2932897",
    "DATE, -719162, -719163",
    "TIMESTAMP, 253402300799999999, 253402300800000000",
    "TIMESTAMP, -62135596800000000, -62135596800000001",
    "TIME, 53880818196, 103079215104",
    "DATETIME, 142439173919083028, 142439311358036500"
  })
  void refusesOnlyWhatIsOutOfRange(String type, long good, long bad) {
    createColumn(type, "");
    assertThat(
            send("INT64", Int64Value.of(good).toByteString(), Int64Value.of(bad).toByteString())
                .getRowErrorsList())
        .extracting(RowError::getIndex)
        .containsExactly(1L);
  }

  @Test
  void readsPackedAndUnpackedRepeats() {
    createColumn("INT64", ",'mode':'REPEATED'");
    appendToDefault(
        message(field("V", 7, "INT64").setLabel(FieldDescriptorProto.Label.LABEL_REPEATED)),
        rows(ByteString.fromHex("38013a0202033804"), ByteString.EMPTY));
    assertThat(column("v")).containsExactly(List.of(1L, 2L, 3L, 4L), List.of());
  }

  @Test
  void readsWrappersAndTheColumnNameOption() {
    cloud.createTable(TABLE, json("[{'name':'größe','type':'STRING'}]"));
    DescriptorProto wrapper =
        ProtoSchemaConverter.convert(StringValue.getDescriptor()).getProtoDescriptor();
    FieldDescriptorProto.Builder field = field("col", 1, "MESSAGE").setTypeName(wrapper.getName());
    field
        .getOptionsBuilder()
        .setUnknownFields(
            UnknownFieldSet.newBuilder()
                .addField(
                    454_943_157,
                    UnknownFieldSet.Field.newBuilder()
                        .addLengthDelimited(ByteString.copyFromUtf8("größe"))
                        .build())
                .build());
    appendToDefault(
        message(field).toBuilder().addNestedType(wrapper).build(),
        rows(ByteString.fromHex("0a030a0161"), ByteString.fromHex("0a00"), ByteString.EMPTY));
    assertThat(column("größe")).containsExactly("a", "", null);
  }

  static Stream<Arguments> badDescriptors() {
    return Stream.of(
        Arguments.of(message(field("v", 1, "SINT64")), "mismatched with BigQuery field"),
        Arguments.of(message(field("v", 1, "STRING")), "mismatched with BigQuery field"),
        Arguments.of(
            message(field("v", 1, "INT64").setLabel(FieldDescriptorProto.Label.LABEL_REPEATED)),
            "repeated int64"),
        Arguments.of(message(field("v", 1, "INT64"), field("w", 2, "INT64")), "extra fields: 'w'"),
        Arguments.of(message(field("v", 1, "INT64"), field("V", 2, "INT64")), "two fields"),
        Arguments.of(message(field("v", 1, "INT64").setProto3Optional(true)), "proto3_optional"),
        Arguments.of(
            message(field("v", 1, "MESSAGE").setTypeName("Elsewhere")), "Invalid proto schema"),
        Arguments.of(message(), "required field v is missing"));
  }

  @ParameterizedTest
  @MethodSource("badDescriptors")
  void refusesDescriptor(DescriptorProto descriptor, String message) {
    createColumn("INT64", ",'mode':'REQUIRED'");
    assertFails(
            INVALID_ARGUMENT, () -> appendToDefault(descriptor, rows(ByteString.fromHex("0801"))))
        .hasMessageContaining(message);
  }

  @Test
  void streamsOnlyIntoRecentPartitions() {
    cloud.createTable(
        TABLE,
        json(
            "{'schema':{'fields':[{'name':'v','type':'DATE'}]},'timePartitioning':{'field':'v'}}"));
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    ByteString[] rows =
        Stream.of(-121, -119, 11, 13)
            .map(months -> StringValue.of(today.plusMonths(months).toString()).toByteString())
            .toArray(ByteString[]::new);
    assertThat(send("STRING", rows).getRowErrorsList())
        .allMatch(error -> error.getMessage().contains("outside the allowed bounds"))
        .extracting(RowError::getIndex)
        .containsExactly(0L, 3L);
  }
}
