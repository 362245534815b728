package dev.xsdtable.cli.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Makes random files of orders, and enters them in a ledger. A {@link Feature} sets the fields. */
final class Delivery {
  static final Pattern LINE = Pattern.compile("<line>.*?</line>");

  private static final String XSD =
      """
      <schema xmlns="http://www.w3.org/2001/XMLSchema" %s elementFormDefault="qualified">
        <element name="shop"><complexType><sequence>
          <element name="branch" type="string"/>
          <choice maxOccurs="unbounded">
            <element name="order"><complexType>
              <sequence>
                <element name="sku" type="string"/>
                <element name="qty" type="int"/>
                <element name="line" minOccurs="0" maxOccurs="unbounded"><complexType><sequence>
                  <element name="item" type="string"/>
                  <element name="n" type="int"/>
                </sequence></complexType></element>
                <element name="note" type="string" minOccurs="0"/>
              </sequence>
              <attribute name="id" type="int"/>
            </complexType></element>
            <element name="old"><complexType><sequence><any processContents="skip"/></sequence></complexType></element>
          </choice>
        </sequence></complexType></element>
        <element name="ack" type="string"/>
      </schema>
      """;

  /** Makes one file of its members. */
  interface Packing {
    byte[] pack(List<byte[]> members) throws IOException;
  }

  /** Each document is in one of these. */
  final List<String> namespaces = new ArrayList<>(List.of(""));

  /** One of these follows some values, to make their records bad. */
  final List<String> spoilers = new ArrayList<>();

  // One of each list stands in some of these places.
  final List<Supplier<String>> inOrders = new ArrayList<>();
  final List<Supplier<String>> betweenOrders = new ArrayList<>();
  final List<Supplier<String>> betweenDocuments = new ArrayList<>();

  Charset charset = UTF_8;
  String declaration = "";
  Packing packing = members -> members.get(0);

  /** Puts a text inside something else. */
  UnaryOperator<String> holder = UnaryOperator.identity();

  /** One of these follows some strings, and needs a setting to be read. */
  final List<String> oddities = new ArrayList<>();

  UnaryOperator<String> quantity = UnaryOperator.identity();

  int mostMembers = 1;
  int mostDocuments = 1;
  int mostOrders = 6;
  boolean linesAreRows;
  boolean linked;
  boolean hasContext;
  boolean carriesSchema;

  /** Says the XSD in other words, and what holds it in its file. */
  UnaryOperator<String> dialect = UnaryOperator.identity();

  String container = "%s";

  private final Random random;
  private final Ledger ledger;
  private int last = 100_000;

  Delivery(Random random, Ledger ledger) {
    this.random = random;
    this.ledger = ledger;
  }

  String xsd(String namespace) {
    return dialect.apply(
        XSD.formatted(namespace.isEmpty() ? "" : "targetNamespace='" + namespace + "'"));
  }

  /** Returns the texts of a file's members, or the one text of a file that is no archive. */
  List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (int members = 1 + random.nextInt(mostMembers); members > 0; members--) {
      StringBuilder text = new StringBuilder(declaration);
      for (int documents = 1 + random.nextInt(mostDocuments); documents > 0; documents--) {
        text.append(document()).append(sometimes(betweenDocuments));
      }
      texts.add(text.toString());
    }
    return texts;
  }

  /** Returns the file that holds some texts. */
  byte[] file(List<String> texts) throws IOException {
    return packing.pack(texts.stream().map(text -> holder.apply(text).getBytes(charset)).toList());
  }

  /** Returns a new value: mostly a number, so that a rare other one decides an inferred type. */
  String value() {
    String number = number();
    return switch (random.nextInt(16)) {
      case 0 -> "0" + number;
      case 1 -> number + "ü€";
      default -> number;
    };
  }

  /** Returns the declaration of a namespace in which documents are. */
  String xmlns() {
    return " xmlns='" + namespaces.get(random.nextInt(namespaces.size())) + "'";
  }

  private String document() {
    String branch = value();
    String namespace = namespaces.get(random.nextInt(namespaces.size()));
    StringBuilder xml = new StringBuilder("<shop xmlns='" + namespace + "'>");
    xml.append(carriesSchema ? xsd(namespace) : "").append("<branch>" + branch + "</branch>\n");
    int orders = 1 + random.nextInt(mostOrders);
    for (int i = 0; i < orders; i++) {
      // With one sound order, there is always something to infer from.
      xml.append(order(branch, i == 0)).append('\n').append(sometimes(betweenOrders));
    }
    return xml + "</shop>\n";
  }

  private String order(String branch, boolean sound) {
    String id = number();
    StringBuilder xml = new StringBuilder("<order id='" + id + "'>");
    xml.append(element("sku", value(), sound))
        .append(element("qty", quantity.apply(number()), sound));
    for (int lines = random.nextInt(3) + (sound ? 1 : 0); lines > 0; lines--) {
      String line =
          "<line>" + element("item", value(), sound) + element("n", number(), sound) + "</line>";
      if (linesAreRows) {
        ledger.record("line", line, hasContext ? List.of(branch, id) : List.of());
      }
      xml.append(line);
    }
    xml.append(
        random.nextBoolean()
            ? element(
                "note",
                value() + (oddities.isEmpty() ? "" : oddities.get(random.nextInt(oddities.size()))),
                sound)
            : "");
    xml.append(sometimes(inOrders)).append("</order>");
    ledger.record(
        "order",
        linked ? LINE.matcher(xml).replaceAll("") : xml.toString(),
        hasContext ? List.of(branch) : List.of());
    return xml.toString();
  }

  private String element(String name, String value, boolean sound) {
    boolean spoilt = !sound && !spoilers.isEmpty() && random.nextInt(12) == 0;
    String spoiler = spoilt ? spoilers.get(random.nextInt(spoilers.size())) : "";
    return "<" + name + ">" + value + spoiler + "</" + name + ">";
  }

  private String number() {
    return Integer.toString(++last);
  }

  private String sometimes(List<Supplier<String>> choices) {
    return choices.isEmpty() || random.nextInt(3) > 0
        ? ""
        : choices.get(random.nextInt(choices.size())).get();
  }
}
