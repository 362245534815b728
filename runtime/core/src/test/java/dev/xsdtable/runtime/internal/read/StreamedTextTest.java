package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The text of a parent that is read in pieces, round the rows inside it. */
class StreamedTextTest {
  private static final Reading MIXED =
      Reading.of(
          "",
          """
          <element name="feed"><complexType><sequence>
            <element name="batch"><complexType mixed="true"><sequence>
              <element name="b" type="string" minOccurs="0"/>
              <element name="r" maxOccurs="unbounded"><complexType/></element>
            </sequence></complexType></element>
          </sequence></complexType></element>
          """,
          settings -> settings.link(true),
          "feed/batch",
          "feed/batch/r");

  @Test
  void whiteSpaceBeforeARowStaysOnlyAfterTextWhereverTheFileIsCut() {
    String content =
        "<b>one</b>      <r/>two         <r/>       <r/>      three <!-- c -->     <r/>four<r/>";

    Outcome outcome = MIXED.read("<feed><batch>" + content + "     </batch></feed>");

    assertThat(outcome.rows())
        .singleElement()
        .asString()
        .contains("'<b>one</b>two               three four     '");
  }
}
