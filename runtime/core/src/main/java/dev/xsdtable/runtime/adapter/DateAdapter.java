package dev.xsdtable.runtime.adapter;

import dev.xsdtable.runtime.internal.row.value.DateTimeParser;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;

/** Binds {@code xs:date} to {@link LocalDate}, as written and without its zone. */
public final class DateAdapter extends TextAdapter<LocalDate> {
  @Override
  LocalDate parse(String text) {
    return DateTimeParser.parseDate(text);
  }

  @Override
  String print(LocalDate value) {
    return DateTimeFormatter.ISO_LOCAL_DATE.format(value);
  }
}
