package dev.xsdtable.runtime.internal.load;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Sends a {@link Shop} orders, and then corrections of them. An order is written as a word like
 * {@code 1a}: its id, and then letters for its content. The word is its note.
 *
 * <p>For linked tables, each order holds two lines, and each line a part, all with its note.
 */
final class Producer {
  static final List<String> BY_ID = List.of("--replace-by", "id");
  static final List<String> BY_FILE = List.of("--provenance", "--replace-by", "_file");
  static final String LINKED = "--relational";

  private static final String NESTED_XSD =
      """
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:complexType name="Entry" block="extension">
          <xs:sequence><xs:element name="note" type="xs:string"/></xs:sequence>
          <xs:attribute name="id" type="xs:int" use="required"/>
        </xs:complexType>
        <xs:complexType name="Line"><xs:complexContent><xs:extension base="Entry"><xs:sequence>
          <xs:element name="part" type="Entry" minOccurs="0" maxOccurs="unbounded"/>
        </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
        <xs:complexType name="Order"><xs:complexContent><xs:extension base="Entry"><xs:sequence>
          <xs:element name="line" type="Line" minOccurs="0" maxOccurs="unbounded"/>
        </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
        <xs:element name="feed"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
          <xs:element name="order" type="Order"/>
          <xs:element name="refund" type="Entry"/>
        </xs:choice></xs:complexType></xs:element>
      </xs:schema>
      """;

  private final Shop shop;
  private final boolean nested;
  private int second;

  /** If the orders are to be nested, it gives the shop an XSD for that. */
  Producer(Shop shop, boolean nested) throws IOException {
    this.shop = shop;
    this.nested = nested;
    if (nested) {
      Files.writeString(shop.xsd(), NESTED_XSD);
    }
  }

  /** Returns orders with no lines. */
  static String orders(String words) {
    return split(words).map(word -> entry("order", word, "") + "\n").collect(joining());
  }

  /** Returns orders with their lines and parts. */
  static String families(String words) {
    return split(words)
        .map(
            word ->
                entry("order", word, entry("line", word, entry("part", word, "")).repeat(2)) + "\n")
        .collect(joining());
  }

  private static String entry(String name, String word, String inner) {
    return "<%1$s id='%2$s'><note>%3$s</note>%4$s</%1$s>".formatted(name, idOf(word), word, inner);
  }

  static String idOf(String word) {
    return word.split("\\D", 2)[0];
  }

  private static Stream<String> split(String words) {
    return Stream.of(words.split(" ", -1)).filter(word -> !word.isEmpty());
  }

  /** Puts an order and a refund for each word in a file, which is newer than all before it. */
  Path send(String name, String words) throws IOException {
    String refunds = orders(words).replace("order", "refund");
    return put(shop, name, ++second, nested ? families(words) : orders(words), refunds);
  }

  /** Puts a file in the inbox that was modified at a second of some day. */
  static Path put(Shop shop, String name, int second, String... records) throws IOException {
    return Files.setLastModifiedTime(
        shop.put(name, records), FileTime.from(1_700_000_000 + second, TimeUnit.SECONDS));
  }

  /** Returns the tables that the orders and refunds fill. */
  List<String> tables() {
    return nested ? List.of("orders", "line", "part", "refunds") : List.of("orders", "refunds");
  }

  /** Returns the notes of a table, sorted. */
  static String notes(Shop shop, Sink sink, String table) {
    return sink.rows(shop, table).stream()
        .map(row -> row.get("note").toString())
        .sorted()
        .collect(joining(" "));
  }

  /** Returns the {@link #notes} that a table has if it holds what was sent for some words. */
  static String expected(String table, String words) {
    return split(words)
        .flatMap(
            word ->
                List.of("line", "part").contains(table) ? Stream.of(word, word) : Stream.of(word))
        .sorted()
        .collect(joining(" "));
  }

  /** Asserts that the tables hold what was sent for these words, and that every row joins. */
  void assertHeld(Sink sink, String words) {
    for (String table : tables()) {
      assertThat(notes(shop, sink, table)).as(table).isEqualTo(expected(table, words));
    }
    if (nested) {
      assertJoins(sink, "line", "orders");
      assertJoins(sink, "part", "line");
    }
  }

  /** Asserts that every row of a table has a parent with its note. */
  void assertJoins(Sink sink, String inner, String outer) {
    Map<Object, Object> parents =
        sink.rows(shop, outer).stream()
            .collect(toMap(row -> row.get("_id"), row -> row.get("note")));
    assertThat(sink.rows(shop, inner))
        .as(inner)
        .allSatisfy(
            row -> assertThat(parents).containsEntry(row.get("_parent_id"), row.get("note")));
  }
}
