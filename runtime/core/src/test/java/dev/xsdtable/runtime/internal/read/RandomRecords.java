package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.ValueType;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import javax.xml.namespace.QName;

/** Makes up records for any shape, mostly good ones, in all the spellings that XML allows. */
final class RandomRecords {
  /** Pieces that make a text something else, or no XML at all. */
  private static final List<String> DAMAGE =
      List.of(
          ("<|>|&|\"|'|/|=|:| |\r|\r\n|\t|\0|\1|\uFFFE|\uFFFF|\uFFFD|]]>|]]|--|<!--|-->|<![CDATA[|<?p?>"
                  + "|&#0;|&#xD800;|&#xFFFF;|&#x110000;|&#;|&#X41;|&#65|&nbsp;|<x/>|</x>|x|1|-|é|×"
                  + "| a='1'| xmlns=''| xmlns='urn:o'| xmlns:t='urn:o'| xmlns:xsi='urn:o'| q:a='1'"
                  + "| xsi:nil='true'| xsi:nil='no'| xsi:type='t:Other'| xml:lang='en'| xmlns:q=''")
              .split("\\|", -1));

  private static final List<String> WORDS =
      List.of(
          ("a|Leeds|two words|a  b| lead|trail |é|日本語|\uD83D\uDE00|\uFFFD|\uFB01|&amp;|&lt;&gt;|]|]]"
                  + "|&quot;&apos;|&#233;|&#x1F600;|&#9;|&#13;|&#10;|\n|\r\n|\r|\t|>|x]>|\u0085|\u007F"
                  + "|a text that is longer than the thirty-two bytes of a short one")
              .split("\\|", -1));

  private static final List<String> LAYOUT = List.of("\n  ", "\n  ", "\r\n\t", "", "<!-- - < -->");

  private final Random random;
  private final StringBuilder xml = new StringBuilder();

  RandomRecords(Random random) {
    this.random = random;
  }

  /** Returns a record. Its names have no prefix or {@code t}, and {@code xsi} must be declared. */
  String next(QName name, Shape shape) {
    xml.setLength(0);
    element(name, shape, null, 0);
    return xml.toString();
  }

  /** Returns a text with one piece put in, left out or repeated. */
  String mutate(String text) {
    int at = random.nextInt(text.length());
    int end = Math.min(text.length(), at + 1 + random.nextInt(rarely(3) ? 40 : 3));
    return switch (random.nextInt(5)) {
      case 0 -> text.substring(0, at) + text.substring(end);
      case 1 -> text.substring(0, end) + text.substring(at);
      case 2 -> {
        int tagEnd = Math.max(0, text.indexOf('>', at));
        yield text.substring(0, tagEnd) + pick(DAMAGE) + text.substring(tagEnd);
      }
      default -> text.substring(0, at) + pick(DAMAGE) + text.substring(at);
    };
  }

  private void element(QName name, Shape shape, ValueType text, int depth) {
    String tag = (rarely(20) ? "t:" : "") + name.getLocalPart();
    xml.append('<').append(tag);
    QName type = shape.types().size() > 1 && !rarely(3) ? pick(shape.types()) : null;
    List<Column> columns =
        shape.columns().stream()
            .filter(
                c -> c.onlyInTypes().isEmpty() || (type != null && c.onlyInTypes().contains(type)))
            .toList();
    attributes(columns, type, name);
    if (depth > 0 && rarely(150)) {
      xml.append(pick(List.of("/>", " />", " xsi:nil='true'/>", " xsi:nil='1'></" + tag + ">")));
      return;
    }
    xml.append(rarely(30) ? "\n>" : ">");
    if (text != null) {
      text(text);
    }
    for (Column column : columns) {
      content(column, depth);
    }
    xml.append(text == null ? pick(LAYOUT) : "").append("</").append(tag);
    xml.append(rarely(30) ? " >" : ">");
  }

  private void attributes(List<Column> columns, QName type, QName element) {
    List<String> all = new ArrayList<>();
    for (Column column : columns) {
      if (column.source() == Source.ATTRIBUTE && (column.required() || rarely(2))) {
        String prefix = column.xmlName().getNamespaceURI().isEmpty() ? "" : "t:";
        all.add(attribute(prefix + column.xmlName().getLocalPart(), value(typeOf(column))));
      } else if (column.source() == Source.ANY_ATTRIBUTES && rarely(3)) {
        all.add(" xmlns:o='urn:o'" + attribute("o:extra", pick(WORDS)));
      }
    }
    if (type != null) {
      all.add(attribute("xsi:type", (rarely(2) ? "t:" : "") + type.getLocalPart()));
    }
    if (rarely(25)) {
      String own = element.getNamespaceURI();
      all.add(pick(List.of(attribute("xmlns", own), " xsi:schemaLocation='a b'", " xmlns:u='u'")));
    }
    if (rarely(4)) {
      Collections.shuffle(all, random);
    }
    all.forEach(xml::append);
  }

  private String attribute(String name, String value) {
    String quote = rarely(5) ? "'" : "\"";
    return " " + name + (rarely(30) ? " = " : "=") + quote + value + quote;
  }

  private void content(Column column, int depth) {
    switch (column.source()) {
      case TEXT -> text(typeOf(column));
      case INNER_XML -> xml.append(pick(WORDS));
      case ANY -> xml.append(rarely(2) ? "" : "<o:x xmlns:o='urn:o' a='1'>&lt;<t:y/></o:x>");
      case ELEMENT -> {
        boolean list = typeOf(column) != null && typeOf(column).list();
        int most = depth > 3 ? 0 : column.mode() == Mode.REPEATED && !list ? 3 : 1;
        for (int i = Math.max(column.required() ? 1 : 0, random.nextInt(most + 1)); i > 0; i--) {
          xml.append(rarely(10) ? pick(LAYOUT) : "\n  ");
          element(column.xmlName(), shapeOf(column), typeOf(column), depth + 1);
        }
      }
      default -> {}
    }
  }

  private void text(ValueType type) {
    String value = value(type);
    switch (random.nextInt(30)) {
      case 0 -> xml.append("<![CDATA[").append(value).append("]]>");
      case 1 -> xml.append(value).append("<!--c-->");
      case 2 -> xml.append("\n ").append(value).append("\r\n");
      default -> xml.append(value);
    }
  }

  private String value(ValueType type) {
    if (rarely(200)) {
      return pick(List.of("", " ", "x"));
    } else if (!type.enumeration().isEmpty()) {
      return pick(type.enumeration());
    } else if (!type.members().isEmpty()) {
      return value(pick(type.members()));
    }
    String sign = pick(List.of("", "", "", "-", "+"));
    return switch (type.column()) {
      case BOOL -> pick(List.of("true", "false", "1", "0"));
      case INT64 -> sign + digits(9) + (type.list() ? " 7" : "");
      case NUMERIC, BIGNUMERIC, FLOAT64 -> sign + digits(10) + (rarely(4) ? "" : "." + digits(11));
      case DATE -> date() + (rarely(10) ? "Z" : "");
      case TIME -> time();
      case TIMESTAMP, DATETIME -> date() + "T" + time();
      case BYTES -> "AAEC";
      default -> pick(WORDS) + (rarely(2) ? pick(WORDS) : "");
    };
  }

  private String date() {
    return LocalDate.ofEpochDay(random.nextInt(-20_000, 40_000)).toString();
  }

  private String time() {
    return LocalTime.ofSecondOfDay(60L * random.nextInt(1440) + 1 + random.nextInt(59))
        + (rarely(3) ? "." + digits(11) : "")
        + pick(List.of("", "Z", "Z", "+02:00", "-11:30"));
  }

  private String digits(int most) {
    StringBuilder digits = new StringBuilder();
    random.ints(1 + random.nextInt(most), 0, 10).forEach(digits::append);
    return digits.toString();
  }

  private static ValueType typeOf(Column column) {
    return column.content() instanceof Content.Value value ? value.type() : null;
  }

  private static Shape shapeOf(Column column) {
    return column.content() instanceof Content.Nested nested
        ? nested.shape()
        : column.content() instanceof Content.Json json ? json.shape() : new Shape("");
  }

  private boolean rarely(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
