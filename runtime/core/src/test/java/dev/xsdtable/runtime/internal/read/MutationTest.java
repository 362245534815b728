package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Mapping;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLStreamReader2;
import org.junit.jupiter.api.Test;

/** Damages documents at random, and holds the reader against the JDK's parse of the whole. */
class MutationTest {
  private static final int ROUNDS = Integer.getInteger("mutation.rounds", 4000);
  private static final Mapping MAPPING = Reading.of(Reading.FEED, "feed/r").mapping();
  private static final XMLInputFactory PLAIN = XMLInputFactory.newDefaultFactory();

  private static final List<String> RECORDS =
      List.of(
          "<r id='%d'/>",
          "<r id=\"%d\" a='/>' b=\"'\">é&amp;&#x1F600;</r>",
          "<r id='%d'>\r\n <t>a</t>\r\n <rr/><ar>r</ar>\r\n</r\n>",
          "<r id='%d'><r><r/></r><t a='>'>x > y</t></r>",
          "<r id='%d'><!-- </r> --><![CDATA[<r>]]]]><?p </r>?></r>");
  private static final List<String> FILLERS =
      List.of("", "", "\n  ", "<!-- <r/> -->", "<total>1&lt;<![CDATA[<r/>]]></total>", "<?p <r>?>");
  private static final List<String> INSERTS =
      List.of(
          "<",
          ">",
          "/",
          "&",
          ";",
          "'",
          "\"",
          "=",
          " ",
          "\r",
          "\n",
          "r",
          "é",
          "\1",
          "!",
          "?",
          "-",
          "]",
          "<r>",
          "</r>",
          "<r/>",
          "<t>",
          "</t>",
          "<!--",
          "-->",
          "<![CDATA[",
          "]]>",
          "<?p ",
          "?>");

  @Test
  void givesTheRightRowsOrACleanRefusal() {
    Random random = new Random(20_240_301);
    int wellFormed = 0;
    int recovered = 0;
    for (int round = 0; round < ROUNDS; round++) {
      List<String> records = new ArrayList<>();
      StringBuilder content = new StringBuilder();
      for (int id = 0; id < 4; id++) {
        records.add(pick(RECORDS, random).formatted(id));
        content.append(pick(FILLERS, random)).append(records.get(id));
      }
      int at = random.nextInt(content.length());
      int end = Math.min(content.length(), at + random.nextInt(3));
      content.replace(at, end, random.nextInt(4) == 0 ? "" : pick(INSERTS, random));
      String xml = "<feed>" + content + "</feed>";

      Outcome outcome = read(xml, 1 << 16);
      assertThat(read(xml, 1 + random.nextInt(xml.length()))).as(xml).isEqualTo(outcome);
      List<String> expected = plainRows(xml);
      if (expected != null) {
        wellFormed++;
        assertThat(outcome.failure()).as(xml).isNull();
        assertThat(outcome.rejects()).as(xml).isEmpty();
        assertThat(outcome.rows()).as(xml).isEqualTo(expected);
      } else if (outcome.failure() == null) {
        recovered++;
        assertOnlyTheDamageIsSetAside(xml, outcome, records, "<feed>".length() + at);
      }
    }
    assertThat(wellFormed).isGreaterThan(ROUNDS / 10);
    assertThat(recovered).isGreaterThan(ROUNDS / 10);
  }

  private static void assertOnlyTheDamageIsSetAside(
      String xml, Outcome outcome, List<String> records, int damage) {
    assertThat(outcome.rejects()).as(xml).isNotEmpty();
    String rest = xml;
    int from = damage - outcome.rejects().get(0).xml().length();
    for (DeadLetter letter : outcome.rejects()) {
      assertThat(plainRows("<feed>" + letter.xml() + "</feed>")).as(xml).isNull();
      assertThat(records).as(xml).noneMatch(record -> letter.xml().indexOf(record) > 0);
      // Other records may have the same text in them.
      int start = rest.indexOf(letter.xml(), from);
      rest = rest.substring(0, start) + rest.substring(start + letter.xml().length());
      from = start;
    }
    assertThat(outcome.rows()).as(xml).isEqualTo(plainRows(rest));
  }

  private static Outcome read(String xml, int chunkBytes) {
    ReadSettings settings = new ReadSettings(1, null, Reading.CLOCK, chunkBytes);
    try (FileConverter converter = new XmlFileConverter(MAPPING, table -> new Echo(), settings)) {
      return Outcome.of(MAPPING, out -> converter.convert(MemoryFile.of(xml), out));
    }
  }

  /** Returns null if the document is not well-formed. */
  private static List<String> plainRows(String xml) {
    List<String> rows = new ArrayList<>();
    try {
      XMLStreamReader in = PLAIN.createXMLStreamReader(new StringReader(xml));
      for (int depth = 0; in.hasNext(); ) {
        int event = in.next();
        if (event == START_ELEMENT && depth == 1 && in.getLocalName().equals("r")) {
          rows.add("{'t':'" + events(in) + "'}");
        } else {
          depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
        }
      }
      return rows;
    } catch (XMLStreamException e) {
      return null;
    }
  }

  /** Returns all the data in an element, spelt so that JSON does not escape it. */
  private static String events(XMLStreamReader in) throws XMLStreamException {
    StringBuilder seen = new StringBuilder();
    int depth = 0;
    for (int event = START_ELEMENT; ; event = in.next()) {
      if (event == START_ELEMENT) {
        depth++;
        seen.append('(').append(in.getLocalName());
        for (int i = 0; i < in.getAttributeCount(); i++) {
          seen.append('@').append(in.getAttributeLocalName(i)).append(in.getAttributeValue(i));
        }
      } else if (event == END_ELEMENT && --depth == 0) {
        return Base64.getUrlEncoder().encodeToString(seen.toString().getBytes(UTF_8));
      } else {
        seen.append(event == END_ELEMENT ? ")" : in.hasText() ? in.getText() : "");
      }
    }
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Takes any record, and puts its {@link #events} in the first column. */
  private static final class Echo implements RecordConverter {
    @Override
    public void convert(XMLStreamReader2 in, Output out) throws XMLStreamException {
      RowWriter row = new RowWriter();
      row.writeString(1, events(in));
      out.row(row.bytes(), 0, row.size());
    }

    @Override
    public void convertContext(int column, XMLStreamReader2 in, Output out) {
      throw new AssertionError("the table has no context");
    }
  }
}
