package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
  private static final Reading FEED = Reading.of(Reading.FEED, "feed/r");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<r><t>AT&T; é</t></r>",
        "<r><t>nuts & bolts</t></r>",
        "<r><t>AT&T</t></r>",
        "<r><t>\u0001</t></r>",
        "<r><t>&#0;</t></r>",
        "<r><t>a < b</t></r>",
        "<r><t>a<br></t></r>",
        "<r><t>a</n></r>",
        "<r><t>]]></t></r>",
        "<r><!-- a -- b --></r>",
        "<r><x:t/></r>",
        "<r id='a&b'/>",
        "<r id='a<b'><t/></r>",
        "<r id='<b>a</b>'/>",
        "<r id=\"a\"b\"/>",
        "<r id='1' id='2'/>",
        "<r id=1></r>",
        "<r><n>x</n><t>&</t></r>"
      })
  void aRecordThatIsNotWellFormedIsOneDeadLetter(String record) {
    Outcome outcome = FEED.read("<feed><r id='1'/>\n" + record + record + "\n<r id='3'/></feed>");

    assertThat(outcome.failure()).isNull();
    assertThat(outcome.rows()).containsExactly("{'id':'1'}", "{'id':'3'}");
    assertThat(outcome.rejects()).extracting(DeadLetter::xml).containsExactly(record, record);
    assertThat(outcome.errors())
        .allMatch(e -> e.startsWith("f.xml:2: r: not well-formed at column"));
  }

  @Test
  void theFaultHasItsLineAndColumn() {
    Outcome outcome = FEED.read("<feed>\n<r>\r\n<t>é😀 & b</t></r><r>\n\n<n>4,50</n></r></feed>");

    assertThat(outcome.errors().get(0))
        .startsWith("f.xml:3: r: not well-formed at column 8: a bare &");
    assertThat(outcome.errors().get(1)).startsWith("f.xml:5: r/n: \"4,50\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          <r id="1><t/></r><r id="2"/>            | 1:7: not well-formed: a quote in this tag is not closed
          <r id="1/><r id="2"/>                   | 1:7: not well-formed: a quote in this tag is not closed
          <r><t a="1></t></r><r id="2"/>          | 1:10: not well-formed: a quote in this tag is not closed
          <r><t a="<?"/></r><r><?p?></r>          | 1:7: not well-formed: an attribute's value in this record holds markup
          <r><!-- a</r><r id="2"/>                | 1:10: this comment is not closed
          <r><!-- a</r><r><!-- b --></r>          | 1:10: not well-formed: this comment is not closed
          <r><t><![CDATA[a</t></r><r/>            | 1:13: this CDATA section is not closed
          <r><t/><r><t/></r><r><t/></r>           | 1:7: <r> is not closed
          <r><r><t></r></r>                       | 1:16: not well-formed: </r> does not match <t>
          <r/></r>                                | 1:11: not well-formed: </r> does not match <feed>
          <r/>&<r/>                               | 1:12: not well-formed: a bare & must be written &amp;
          <r/>]]><r/>                             | 1:11: not well-formed: ]]> stands in text
          <total a=1/><r/>                        | 1:16: not well-formed: an attribute's value must be in quotes
          <!-- a <r/>                             | 1:7: this comment is not closed
          <r/><?xml version="1.0"?><feed><r/>     | 1:11: a new document starts inside <feed>
          <r/></feed>junk<feed>                   | 1:18: text stands after the root element: "junk"
          """)
  void otherDamageFailsTheFile(String content, String failure) {
    assertThat(FEED.read("<feed>" + content + "</feed>").failure()).startsWith("f.xml:" + failure);
  }

  @Test
  void aFileThatIsCutOffAnywhereSaysSo() {
    byte[] whole =
        ("<?xml version='1.0'?><!DOCTYPE feed [<!ENTITY e 'x'>]><feed><!-- c --><r id='1'/>"
                + "<r id='é'><t><![CDATA[a]]>&e;</t></r> <total>3</total></feed>")
            .getBytes(UTF_8);

    for (int length = 1; length < whole.length; length++) {
      Outcome outcome = FEED.readOnce(MemoryFile.of(Arrays.copyOf(whole, length)));
      assertThat(outcome.failure())
          .as("%d bytes", length)
          .startsWith("f.xml:1:")
          .contains("cut off");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \r\n", "\uFEFF", "<!-- nothing -->"})
  void anEmptyFileSaysSo(String text) {
    assertThat(FEED.read(text).failure()).isEqualTo("f.xml: the file is empty");
  }

  @Test
  void theEndMarkOfDosIsNotText() {
    assertThat(FEED.read("<feed><r/></feed>\r\n\u001A").failure()).isNull();
  }

  @Test
  void zerosAtTheEndMayBeADownloadThatStopped() {
    assertThat(FEED.read("<r/>\n\0\0\0").failure()).startsWith("f.xml:2:1: zero bytes stand");
  }

  @Test
  void otherTextIsNotTakenForXml() {
    assertThat(FEED.read("id,name\n1,bolt\n").failure())
        .isEqualTo(
            "f.xml:1:1: this is not XML: it starts \"id,name\" (for XML in a column of CSV, give --input-format csv --xml-in NAME)");
  }

  @Test
  void damageInAnOuterRecordCostsOnlyTheInnerRowsThatItTouches() {
    Reading reading =
        Reading.of(RowMatchingTest.ORDERS, "order", "orders/order/line orders/order/no");
    Outcome outcome =
        reading.read(
            """
            <orders><order><no>1</no><note>&</note><line>1</line><line>&</line><line>3</line></order>
            <order by="&"><no>2</no><line>4</line><line>5</line></order>
            <order><no>3&</no><line>6</line></order>
            <order><no>4</no><line>7</line></order></orders>
            """);

    assertThat(outcome.failure()).isNull();
    assertThat(outcome.rows()).containsExactly("{'no':4,'line':[7]}");
    assertThat(outcome.tables().get(1))
        .containsExactly("{'value':1,'no':1}", "{'value':3,'no':1}", "{'value':7,'no':4}");
    assertThat(outcome.rejects())
        .extracting(letter -> letter.table() + letter.line())
        .containsExactly("line1", "line2", "line2", "line3", "order1", "order2", "order3");

    Outcome mended = reading.reload(outcome.rejects(), text -> text.replace("&", "0"));

    assertThat(mended.rejects()).isEmpty();
    assertThat(mended.rows()).hasSize(3);
    assertThat(mended.tables().get(1))
        .containsExactly(
            "{'value':0,'no':1}",
            "{'value':4,'no':2}",
            "{'value':5,'no':2}",
            "{'value':6,'no':30}");
  }

  @Test
  void aMissingTagThatCouldHideInnerRowsFailsTheFile() {
    Outcome outcome =
        Reading.of(RowMatchingTest.ORDERS, "order", "orders/order/line")
            .read("<orders><order><no>1</no><note><line>1</line></order></orders>");

    assertThat(outcome.failure()).contains("</order> does not match <note>", "in doubt");
  }
}
