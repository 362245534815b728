package dev.xsdtable.runtime.adapter;

import dev.xsdtable.runtime.internal.row.value.DateTimeParser;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;

/** Binds {@code xs:time} to {@link LocalTime}, as written and without its zone. */
public final class TimeAdapter extends TextAdapter<LocalTime> {
  @Override
  LocalTime parse(String text) {
    return DateTimeParser.parseTime(text);
  }

  @Override
  String print(LocalTime value) {
    return DateTimeFormatter.ISO_LOCAL_TIME.format(value);
  }
}
