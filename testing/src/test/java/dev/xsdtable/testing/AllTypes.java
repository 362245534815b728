package dev.xsdtable.testing;

import com.google.protobuf.ByteString;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A table with every column type, and one row of it as NDJSON and as it reads back. */
final class AllTypes {
  static final String SCHEMA =
      """
      [{"name":"Text","type":"STRING","mode":"REQUIRED"}, {"name":"bytes","type":"BYTES"},
       {"name":"int","type":"INT64"}, {"name":"float","type":"FLOAT"}, {"name":"bool","type":"BOOL"},
       {"name":"num","type":"NUMERIC"}, {"name":"big","type":"BIGNUMERIC"},
       {"name":"ts","type":"TIMESTAMP"}, {"name":"date","type":"DATE"}, {"name":"time","type":"TIME"},
       {"name":"dt","type":"DATETIME"}, {"name":"json","type":"JSON"}, {"name":"none","type":"STRING"},
       {"name":"lines","type":"STRUCT","mode":"REPEATED","fields":[
         {"name":"tags","type":"STRING","mode":"REPEATED"}]}]
      """;

  static final String LINE =
      """
      {"text":"é😀","bytes":"AP8=","int":-9223372036854775808,"float":0.1,"bool":false,\
      "num":"-123.450","big":"100000000000000000000000000000000.00000000000000000001",\
      "ts":"1969-12-31T23:59:59.999999Z","date":"2024-02-29","time":"12:34:56.789012",\
      "dt":"2024-02-29T12:34:00","json":{"b":1.0,"a":[null]},"lines":[{"tags":["x","y"]},{}]}\
      """;

  private AllTypes() {}

  static Map<String, Object> row() {
    Map<String, Object> row = new HashMap<>();
    row.put("Text", "é😀");
    row.put("bytes", ByteString.fromHex("00ff"));
    row.put("int", Long.MIN_VALUE);
    row.put("float", 0.1);
    row.put("bool", false);
    row.put("num", new BigDecimal("-123.45"));
    row.put("big", new BigDecimal("100000000000000000000000000000000.00000000000000000001"));
    row.put("ts", Instant.parse("1969-12-31T23:59:59.999999Z"));
    row.put("date", LocalDate.of(2024, 2, 29));
    row.put("time", LocalTime.parse("12:34:56.789012"));
    row.put("dt", LocalDateTime.of(2024, 2, 29, 12, 34));
    row.put("json", "{\"a\":[null],\"b\":1.0}");
    row.put("none", null);
    row.put("lines", List.of(Map.of("tags", List.of("x", "y")), Map.of("tags", List.of())));
    return row;
  }
}
