package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.internal.check.BigQueryRules;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;

/**
 * Makes column names legal, and distinct among their siblings. Which of two columns keeps a name
 * never depends on their order in the XSD, so reordering it cannot swap their data.
 */
public final class ColumnNames {
  private static final int LONGEST = BigQueryRules.MAX_NAME_LENGTH;

  /** The loader's own columns first, then elements, then attributes; plain spellings first. */
  private static final Comparator<Column> PRECEDENCE =
      Comparator.<Column>comparingInt(ColumnNames::rank)
          .thenComparing(column -> column.xmlPath().contains("{"))
          .thenComparing(column -> column.xmlPath().endsWith("]"))
          .thenComparing(column -> !column.name().equals(localName(column)))
          .thenComparing(Column::xmlPath, Comparator.reverseOrder());

  private ColumnNames() {}

  /** Returns a name that BigQuery takes, as near to this one as can be. */
  public static String legal(String name) {
    StringBuilder legal = new StringBuilder();
    name.codePoints().forEach(c -> legal.appendCodePoint(Character.isLetterOrDigit(c) ? c : '_'));
    if (legal.isEmpty() || Character.isDigit(legal.codePointAt(0))) {
      legal.insert(0, '_');
    }
    if (BigQueryRules.reservedPrefix(legal.toString()).isPresent()) {
      legal.insert(0, 'x');
    }
    return head(legal.toString(), LONGEST);
  }

  /** Refuses a name of the user's that BigQuery would, or that one of these columns has. */
  static void requireFree(String name, List<Column> siblings, Location at) throws BadSetting {
    if (!BigQueryRules.isColumnName(name)) {
      throw new BadSetting(
          at,
          "\""
              + name
              + "\" is not a name that BigQuery allows. Use up to "
              + LONGEST
              + " letters, digits and underscores.");
    }
    Optional<String> reserved = BigQueryRules.reservedPrefix(name);
    if (reserved.isPresent()) {
      throw new BadSetting(
          at, "BigQuery reserves the names that start with " + reserved.get() + ".");
    }
    for (Column sibling : siblings) {
      if (folded(sibling.name()).equals(folded(name))) {
        throw new BadSetting(
            at,
            "there is a column "
                + sibling.name()
                + " already. Choose another name, or first give that one another with --rename.");
      }
    }
  }

  /** Returns a name in snake_case, such as {@code cdt_trf_tx_inf} for {@code CdtTrfTxInf}. */
  public static String snakeCase(String name) {
    return legal(name)
        .replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})", "_")
        .toLowerCase(Locale.ROOT);
  }

  /** Returns at most this many chars from the start, and never half of a surrogate pair. */
  static String head(String text, int length) {
    if (text.length() <= length) {
      return text;
    }
    return text.substring(
        0, Character.isHighSurrogate(text.charAt(length - 1)) ? length - 1 : length);
  }

  /** Returns the columns with distinct names; {@code pinned} holds fixed names by position. */
  static List<Column> distinct(List<Column> columns, Map<Integer, String> pinned) {
    Map<Integer, String> names = new HashMap<>(pinned);
    Map<String, Column> owners = new HashMap<>();
    pinned.forEach((position, name) -> owners.put(folded(name), columns.get(position)));
    List<Integer> waiting =
        IntStream.range(0, columns.size())
            .filter(position -> !pinned.containsKey(position))
            .boxed()
            .sorted(Comparator.comparing(columns::get, PRECEDENCE))
            .toList();
    for (int position : waiting) {
      Column column = columns.get(position);
      if (owners.putIfAbsent(folded(column.name()), column) == null) {
        names.put(position, column.name());
      }
    }
    for (int position : waiting) {
      if (!names.containsKey(position)) {
        Column column = columns.get(position);
        String reason =
            difference(column, Objects.requireNonNull(owners.get(folded(column.name()))));
        String name = suffixed(column.name(), reason.isEmpty() ? "_2" : reason);
        for (int n = 2; owners.putIfAbsent(folded(name), column) != null; n++) {
          name = suffixed(column.name(), reason + "_" + n);
        }
        names.put(position, name);
      }
    }
    List<Column> named = new ArrayList<>(columns);
    names.forEach((at, name) -> named.set(at, columns.get(at).toBuilder().name(name).build()));
    return named;
  }

  static String suffixed(String name, String suffix) {
    String tail = head(suffix, LONGEST / 2);
    // One char is left for the escape of a reserved prefix, which the suffix may complete.
    return legal(head(name, LONGEST - tail.length() - 1) + tail);
  }

  /** Returns a suffix that says how a column differs from the one that has its name. */
  private static String difference(Column column, Column owner) {
    List<QName> path = column.contextPath();
    if (!path.isEmpty()) {
      int holder = path.size() - (column.source() == Source.CONTEXT_ELEMENT ? 2 : 1);
      return "_" + path.get(Math.max(0, holder)).getLocalPart();
    }
    QName name = column.xmlName();
    if (name != null && column.xmlPath().contains("{")) {
      return "_" + lastWord(name.getNamespaceURI());
    }
    return column.source() == Source.ATTRIBUTE && owner.source() != Source.ATTRIBUTE ? "_attr" : "";
  }

  /** Returns {@code xlink} for {@code http://www.w3.org/1999/xlink}, and skips versions. */
  private static String lastWord(String namespace) {
    if (namespace.equals(XMLConstants.XML_NS_URI)) {
      return XMLConstants.XML_NS_PREFIX;
    }
    return Arrays.stream(namespace.split("[^\\p{L}\\d]+", -1))
        .filter(word -> !word.matches("(?i)v?\\d*|xsd"))
        .reduce("local", (earlier, later) -> later);
  }

  private static int rank(Column column) {
    return switch (column.source()) {
      case ELEMENT -> 1;
      case ATTRIBUTE -> 2;
      case CONTEXT_ELEMENT, CONTEXT_ATTRIBUTE -> 3;
      default -> 0;
    };
  }

  private static String localName(Column column) {
    QName name = column.xmlName();
    return name == null ? "" : name.getLocalPart();
  }

  static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
