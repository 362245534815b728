package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Notation;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names the setting with which a refused value would load. */
final class Remedies {
  /** What databases and .NET write for no date, and what may hardly be one. */
  private static final Pattern NO_DATE = Pattern.compile("(?s)(000[01]|9999).*|[^1-9]*");

  private static final Pattern XSD_DATE = Pattern.compile("(?s)-?\\d{4,}-\\d\\d-\\d\\d");
  private static final String AS_NULL = "; if it stands for no value, set --null-value";
  private static final String AS_STRING = "; to keep the text, set the column's --type to STRING";

  private Remedies() {}

  /** Returns what follows the fault in a message; empty if there is nothing to add. */
  static String of(ValueType type, String text, BadValueException fault) {
    if (fault.isAdvised() || type.list() || text.length() > ValueEncoder.MAX_NUMBER_LENGTH) {
      return "";
    }
    boolean word = text.chars().noneMatch(c -> c >= '0' && c <= '9');
    return switch (type.column()) {
      case INT64, NUMERIC, BIGNUMERIC, FLOAT64 ->
          word ? AS_NULL : fault.isBeyondColumn() ? "" : number(type, text);
      case TIMESTAMP, DATETIME, DATE, TIME -> date(text, fault);
      case BOOL -> AS_NULL + AS_STRING;
      default -> "";
    };
  }

  private static String number(ValueType type, String text) {
    List<String> separators =
        Stream.of(",", ".")
            .filter(separator -> takes(type, Notation.ofSeparator(separator), text))
            .map(separator -> separator.equals(",") ? "a comma" : "a point")
            .toList();
    return separators.isEmpty()
        ? AS_STRING
        : (type.notation().decimalSeparator().isEmpty() ? "; set" : "; set this column's")
            + " --decimal-separator to "
            + String.join(" or ", separators);
  }

  private static boolean takes(ValueType type, Notation notation, String text) {
    try {
      ValueEncoder.of(type.written(notation), ReadOptions.DEFAULT).write(new RowWriter(), 1, text);
      return true;
    } catch (BadValueException e) {
      return false;
    }
  }

  private static String date(String text, BadValueException fault) {
    if (NO_DATE.matcher(text).matches()) {
      return AS_NULL;
    }
    return fault.isBeyondColumn() || XSD_DATE.matcher(text).matches()
        ? AS_STRING
        : "; give its pattern with --date-format";
  }
}
