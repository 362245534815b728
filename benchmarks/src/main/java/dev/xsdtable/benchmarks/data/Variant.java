package dev.xsdtable.benchmarks.data;

import java.util.Map;
import java.util.regex.Pattern;

/** Another spelling of the same records. */
public enum Variant {
  PLAIN(""),
  CRLF(", CRLF"),
  UNINDENTED(", unindented"),
  /** Names, streets and cities are Cyrillic, Japanese or accented. */
  NON_ASCII(", not ASCII"),
  GZIP(", gzip");

  private static final Pattern LAYOUT = Pattern.compile("(?m)^ +|\n");

  private static final Map<String, String> TRANSLATIONS =
      Map.of(
          "Road", "улица",
          "Harbour", "港町",
          "Books", "Книги",
          "Supply", "供給",
          "Lyon", "Besançon",
          "Leeds", "Łódź",
          "Invoice ", "Счёт ",
          "Radio", "無線",
          "Node", "Узел");

  private final String suffix;

  Variant(String suffix) {
    this.suffix = suffix;
  }

  /** Returns what follows the workload's name in a table. */
  String suffix() {
    return suffix;
  }

  String apply(String xml) {
    return switch (this) {
      case PLAIN, GZIP -> xml;
      case CRLF -> xml.replace("\n", "\r\n");
      case UNINDENTED -> LAYOUT.matcher(xml).replaceAll("");
      case NON_ASCII -> translate(xml);
    };
  }

  private static String translate(String xml) {
    String translated = xml;
    for (Map.Entry<String, String> word : TRANSLATIONS.entrySet()) {
      translated = translated.replace(word.getKey(), word.getValue());
    }
    return translated;
  }
}
