package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ContextTest {
  static final String BANK =
      """
      <element name="doc"><complexType>
        <sequence>
          <element name="hdr" minOccurs="0"><complexType><sequence>
            <element name="id" type="string"/>
            <element name="tag" type="string" minOccurs="0" maxOccurs="unbounded"/>
          </sequence></complexType></element>
          <element name="stmt" maxOccurs="unbounded"><complexType>
            <sequence>
              <element name="acct" type="int" minOccurs="0"/>
              <element name="e" type="int" minOccurs="0" maxOccurs="unbounded"/>
            </sequence>
            <attribute name="ccy" type="string"/>
          </complexType></element>
          <element name="e" type="int" minOccurs="0"/>
        </sequence>
        <attribute name="sent" type="date"/>
      </complexType></element>
      """;

  @Test
  void valuesChangeAlongTheFileAndEndWithTheirScope() {
    for (String row : new String[] {"doc/stmt/e", "e"}) {
      Outcome outcome =
          Reading.of(BANK, row + " doc/@sent doc/hdr/id doc/stmt/@ccy doc/stmt/acct")
              .read(
                  """
                  <doc sent="2024-01-02"><hdr><id>é</id><tag/></hdr>
                  <stmt ccy="EUR"><acct>1</acct><e>10</e><e>11</e></stmt>
                  <stmt><acct>2</acct></stmt><stmt><e>12</e></stmt></doc>
                  <doc><stmt><e>13</e></stmt></doc>
                  """);

      assertThat(outcome.rows())
          .containsExactly(
              "{'value':10,'sent':'2024-01-02','id':'é','ccy':'EUR','acct':1}",
              "{'value':11,'sent':'2024-01-02','id':'é','ccy':'EUR','acct':1}",
              "{'value':12,'sent':'2024-01-02','id':'é'}",
              "{'value':13}");
    }
  }

  @Test
  void aRowOutsideTheScopeGetsNoValue() {
    Outcome outcome =
        Reading.of(BANK, "e doc/stmt/acct").read("<doc><stmt><acct>1</acct></stmt><e>5</e></doc>");

    assertThat(outcome.rows()).containsExactly("{'value':5}");
  }

  @Test
  void columnsMayShareAnElement() {
    Outcome outcome =
        Reading.of(BANK, "doc/stmt/e doc/hdr doc/hdr/id doc/hdr/tag")
            .read("<doc><hdr><id>a</id><tag>x</tag><tag>y</tag></hdr><stmt><e>1</e></stmt></doc>");

    assertThat(outcome.rows())
        .containsExactly("{'value':1,'hdr':{'id':'a','tag':['x','y']},'id':'a','tag':['x','y']}");
  }

  @Test
  void contextMayLieInAnotherTablesRow() {
    Outcome outcome =
        Reading.of(BANK, "doc/stmt/e doc/hdr/id", "doc/hdr")
            .read("<doc><hdr><id>a</id></hdr><stmt><e>1</e><e>&</e><e>3</e></stmt></doc>");

    assertThat(outcome.rows()).containsExactly("{'value':1,'id':'a'}", "{'value':3,'id':'a'}");
    assertThat(outcome.tables().get(1)).containsExactly("{'id':'a'}");
    assertThat(outcome.rejects()).hasSize(1);
  }

  @Test
  void contextIsFoundInsideAnEnvelope() {
    Outcome outcome =
        Reading.of(BANK, "e doc/hdr/id")
            .read("<env><body><doc><hdr><id>a</id></hdr><stmt><e>1</e></stmt></doc></body></env>");

    assertThat(outcome.rows()).containsExactly("{'value':1,'id':'a'}");
  }

  @Test
  void aForeignNamesakeDoesNotDisplaceTheContext() {
    String extensible =
        BANK.replace(
            "<element name=\"acct\" type=\"int\" minOccurs=\"0\"/>",
            "<element name='acct' type='int'/><any namespace='##other' minOccurs='0'/>");
    Outcome outcome =
        Reading.of(extensible, "doc/stmt/e doc/stmt/acct")
            .read("<doc><stmt><acct>1</acct><acct xmlns='urn:o'>2</acct><e>5</e></stmt></doc>");

    assertThat(outcome.rows()).containsExactly("{'value':5,'acct':1}");
  }

  @Test
  void contextAfterItsRowsFailsTheFile() {
    Reading reading = Reading.of(BANK, "e doc/hdr/id doc/stmt/acct");

    assertThat(reading.read("<doc><stmt><e>1</e>\n<acct>1</acct></stmt></doc>").failure())
        .isEqualTo(
            "f.xml:2:1: the context doc/stmt/acct comes after rows that it belongs to,"
                + " but must come before them");
    assertThat(reading.read("<doc><stmt><e>1</e></stmt><hdr><id>a</id></hdr></doc>").failure())
        .startsWith("f.xml:1:32: the context doc/hdr/id comes after rows");
  }

  @Test
  void aBadValueRejectsTheRowsUnderItAndCanBeMended() {
    Reading reading = Reading.of(BANK, "e doc/stmt/acct");
    Outcome outcome =
        reading.read(
            """
            <doc><stmt><acct>one</acct>
            <e>1</e>
            <e>2</e></stmt><stmt><acct>2</acct><e>3</e></stmt></doc>
            """);

    assertThat(outcome.rows()).containsExactly("{'value':3,'acct':2}");
    assertThat(outcome.errors()).hasSize(2).allMatch(error -> error.contains("acct: \"one\""));
    assertThat(outcome.rejects().get(1).line()).isEqualTo(3);
    assertThat(reading.reload(outcome.rejects(), text -> text.replace(">one<", ">1<")).rows())
        .containsExactly("{'value':1,'acct':1}", "{'value':2,'acct':1}");
  }

  @Test
  void whatAValueLosesIsCountedOnce() {
    Outcome outcome =
        Reading.of(BANK, "e doc/@sent")
            .read("<doc sent='2024-01-02Z'><stmt><e>1</e><e>&</e><e>3</e></stmt></doc>");

    assertThat(outcome.notes()).containsExactly("ZONE_DROPPED e.sent=1");
  }
}
