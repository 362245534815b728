package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import java.util.Objects;
import java.util.function.Function;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.values.Row;

/** Dead letters as Beam rows, with the field names of their stored form. */
public final class LetterRows {
  public static final Schema SCHEMA =
      Schema.builder()
          .addStringField("table")
          .addStringField("file")
          .addInt64Field("line")
          .addStringField("path")
          .addStringField("error")
          .addStringField("xml")
          .addStringField("before")
          .addStringField("after")
          .addInt64Field("start_line")
          .build();

  private LetterRows() {}

  static Row toRow(DeadLetter letter) {
    return Row.withSchema(SCHEMA)
        .addValues(
            letter.table(),
            letter.file(),
            letter.line(),
            letter.path(),
            letter.error(),
            letter.xml(),
            letter.before(),
            letter.after(),
            letter.startLine())
        .build();
  }

  static DeadLetter toLetter(Row row) {
    Function<String, String> text = field -> Objects.requireNonNull(row.getString(field));
    return new DeadLetter(
        text.apply("table"),
        text.apply("file"),
        Objects.requireNonNull(row.getInt64("line")),
        text.apply("path"),
        text.apply("error"),
        text.apply("xml"),
        text.apply("before"),
        text.apply("after"),
        Objects.requireNonNull(row.getInt64("start_line")));
  }
}
