package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Lexical;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** XSD types that BigQuery lacks, such as duration: checked, and kept as they are written. */
final class PatternEncoder extends TokenEncoder {
  private static final String YEAR = "-?\\d{4,}+";
  private static final String MONTH = "(?:0[1-9]|1[0-2])";
  private static final String DAY = "(?:0[1-9]|[12]\\d|3[01])";
  private static final String ZONE = "(?:Z|[+-](?:0\\d|1[0-4]):[0-5]\\d)?";

  /** XML's name characters, but for the colon; beyond Latin-1 it admits a few too many. */
  private static final String NAME = "[A-Za-z_\\xC0-\\x{10FFFF}][-.\\w\\xB7\\xC0-\\x{10FFFF}]*+";

  private static final String DURATION =
      "-?P(?=.)(?:\\d++Y)?(?:\\d++M)?(?:\\d++W)?(?:\\d++D)?"
          + "(?:T(?=.)(?:\\d++H)?(?:\\d++M)?(?:(?:\\d++\\.?+\\d*+|\\.\\d++)S)?)?";

  private record Syntax(String name, String regex) {}

  private static final Map<Lexical, Syntax> SYNTAX =
      Map.of(
          Lexical.QNAME, new Syntax("QName", NAME + "(?::" + NAME + ")?"),
          Lexical.DURATION, new Syntax("duration", DURATION),
          Lexical.G_YEAR, new Syntax("gYear", YEAR + ZONE),
          Lexical.G_YEAR_MONTH, new Syntax("gYearMonth", YEAR + "-" + MONTH + ZONE),
          Lexical.G_MONTH, new Syntax("gMonth", "--" + MONTH + "(?:--)?" + ZONE),
          Lexical.G_DAY, new Syntax("gDay", "---" + DAY + ZONE),
          Lexical.G_MONTH_DAY,
              new Syntax("gMonthDay", "--(?!02-3|(?:0[469]|11)-31)" + MONTH + "-" + DAY + ZONE));

  private final String name;
  private final Matcher matcher;
  private final StringEncoder string;

  /** The last text that matched: a column of these types tends to repeat its value. */
  private String known = "";

  PatternEncoder(ValueType type) {
    super(type);
    Syntax syntax = SYNTAX.get(type.lexical());
    if (syntax == null) {
      throw new IllegalArgumentException(type.lexical() + " has no pattern");
    }
    name = syntax.name();
    matcher = Pattern.compile(syntax.regex()).matcher("");
    string = new StringEncoder(type, ReadOptions.DEFAULT);
  }

  static boolean covers(Lexical lexical) {
    return SYNTAX.containsKey(lexical);
  }

  @Override
  Loss writeToken(RowWriter out, int field, char[] text, int start, int end) {
    if (!isKnown(text, start, end)) {
      String value = new String(text, start, end - start);
      if (!matcher.reset(value).matches()) {
        throw BadValueException.of(text, start, end, "is not a " + name);
      }
      known = value;
    }
    return string.write(out, field, text, start, end);
  }

  private boolean isKnown(char[] text, int start, int end) {
    boolean same = end - start == known.length();
    for (int i = start; same && i < end; i++) {
      same = text[i] == known.charAt(i - start);
    }
    return same;
  }
}
