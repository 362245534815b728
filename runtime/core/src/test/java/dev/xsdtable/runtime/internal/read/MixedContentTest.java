package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.row.wire.RowTooLargeException;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Mixed content reads alike both ways, whether the fast way keeps an element or takes it back. */
class MixedContentTest {
  private static final String PROSE =
      """
      <complexType name="Prose" mixed="true" xmlns:t="urn:t">
        <choice minOccurs="0" maxOccurs="unbounded">
          <element name="p" type="t:Prose" nillable="true"/>
          <element name="b" type="string"/>
          <element name="at" type="dateTime"/>
          <element name="box"><complexType><sequence>
            <element name="p" type="t:Prose" minOccurs="0" maxOccurs="unbounded"/>
          </sequence></complexType></element>
          <any namespace="urn:o" processContents="lax"/>
        </choice>
        <attribute name="on" type="dateTime"/>
      </complexType>
      <element name="feed" xmlns:t="urn:t"><complexType><sequence>
        <element name="r" maxOccurs="unbounded"><complexType><sequence>
          <element name="p" type="t:Prose" maxOccurs="unbounded"/>
        </sequence></complexType></element>
      </sequence></complexType></element>
      """;

  private static final List<String> LAYOUT =
      List.of("", "", "\n", "\n  ", " \t\r\n", "\r", "\n<!-- c --> ");

  private static final List<String> TEXTS =
      List.of(
          (" |\t|one|two words|é日本|a\nb\tc|a\r\nb|a > b|]]|&amp;|&#32;|&#10;|<![CDATA[ ]]>"
                  + "|<![CDATA[<x>]]>|<![CDATA[]]>|<!---->| <!---->|<!---->\n|<?p?>|\u0085")
              .split("\\|", -1));

  /** A time that loses digits is counted, and must be counted once. */
  private static final String TIME = "2024-02-29T12:00:00.1234567Z";

  private static final List<String> LEAVES =
      List.of("<b>x</b>", "<b/>", "<b>x</b>", "<at>" + TIME + "</at>", "<p/>", "<box/>");

  private static final List<String> RARE_LEAVES =
      List.of(
          "<o:x xmlns:o='urn:o'>y</o:x>",
          "<surprise>1</surprise>",
          "<box><surprise/></box>",
          "<box>stray</box>",
          "<p surprise='1'>x</p>",
          "<p xsi:nil='true'/>",
          "<value>v</value>",
          "<at>never</at>");

  private final Random random = new Random(Long.getLong("xsdtable.seed", 0));

  static Mapping prose(ReadOptions.Unknown unknown) {
    ReadOptions options = ReadOptions.builder().unknown(unknown).build();
    return Reading.of("urn:t", PROSE, settings -> settings.reading(options), "r").mapping();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<p>one</p>|{'_xml':'one'}",
        "<p> </p>|{}",
        "<p><b>x</b><b>y</b> </p>|{'b':['x','y'],'_order':['b','b']}",
        "<p>a &gt; b</p>|{'_xml':'a &gt; b'}",
        "<p><p>x</p></p>|{'p':[{'_xml':'x'}],'_order':['p']}"
      })
  void onlyTextGivesInnerXml(String element, String json) {
    try (BothWays ways = new BothWays(prose(ReadOptions.Unknown.REJECT))) {
      assertThat(ways.read(feed("<r>" + element + "</r>")).rows())
          .containsExactly("{'p':[" + json + "]}");
      assertThat(ways.records(Way.FAST)).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @EnumSource(ReadOptions.Unknown.class)
  void randomProseReadsAlike(ReadOptions.Unknown unknown) {
    readRandomProse(prose(unknown));
  }

  /** Such a table has a column for an element's own text, where an XSD's has one for inner XML. */
  @Test
  void randomProseReadsAlikeIntoAnExistingTable(@TempDir Path folder) throws IOException {
    String fields =
        "{'name':'value','type':'STRING'},{'name':'b','type':'STRING','mode':'REPEATED'}";
    String p = "{'name':'p','type':'RECORD','mode':'REPEATED','fields':[" + fields + "%s]}";
    String table = "[" + p.formatted("," + p.formatted("," + p.formatted(""))) + "]";
    Path schema = Files.writeString(folder.resolve("r.json"), table.replace('\'', '"'));

    readRandomProse(
        Mappings.build(
            MappingSettings.builder()
                .reading(ReadOptions.builder().unknown(ReadOptions.Unknown.IGNORE).build())
                .tables(List.of(TableSettings.builder().row("r").schema(schema).build()))
                .build()));
  }

  @Test
  void aRecordThatIsTakenBackAgainAndAgainIsLeftToTheParser() {
    try (BothWays ways = new BothWays(prose(ReadOptions.Unknown.REJECT))) {
      assertThat(ways.read(feed("<r>" + "<p><b>a</b>b</p>".repeat(80_000) + "</r>")).rows())
          .hasSize(1);
      assertThat(ways.records(Way.UNPREDICTABLE)).isEqualTo(1);
    }
  }

  /** Each child of inner XML repeats the declarations. */
  @Test
  void bothWaysHaveOneLimitOnChildren() {
    String xml =
        "<feed xmlns='urn:t' xmlns:long='" + "x".repeat(10_000) + "'><r><p>%s</p></r></feed>";
    try (BothWays ways = new BothWays(prose(ReadOptions.Unknown.REJECT))) {
      assertThat(ways.read(xml.formatted("<b/>".repeat(5000))).rows()).hasSize(1);
      assertThat(ways.read(xml.formatted("<b/>".repeat(20_000))).errors())
          .singleElement()
          .asString()
          .contains(RowTooLargeException.ERROR);
    }
  }

  private void readRandomProse(Mapping mapping) {
    int documents = Integer.getInteger("xsdtable.documents", 200);
    long rows = 0;
    long fast = 0;
    for (int i = 0; i < documents / 20; i++) {
      try (BothWays ways = new BothWays(mapping)) {
        for (int j = 0; j < 200; j++) {
          rows += ways.read(feed(("<r>" + paragraph(3) + "</r>").repeat(2))).rows().size();
        }
        fast += ways.records(Way.FAST);
      }
    }
    assertThat(fast).isGreaterThan(rows / 2).isGreaterThan(documents);
  }

  private String paragraph(int depth) {
    StringBuilder xml = new StringBuilder(random.nextInt(5) == 0 ? "<p on='" + TIME + "'>" : "<p>");
    int children = depth == 0 ? 0 : random.nextInt(4);
    for (int i = 0; i < children; i++) {
      xml.append(pick(random.nextInt(8) == 0 ? TEXTS : LAYOUT));
      switch (random.nextInt(12)) {
        case 0 -> xml.append(pick(RARE_LEAVES));
        case 1, 2 -> xml.append("<box>").append(paragraph(depth - 1)).append("</box>");
        case 3, 4, 5, 6 -> xml.append(paragraph(depth - 1));
        default -> xml.append(pick(LEAVES));
      }
    }
    return xml + pick(children == 0 || random.nextInt(8) == 0 ? TEXTS : LAYOUT) + "</p>";
  }

  private static String feed(String records) {
    return FastWayTest.START + records + "</feed>";
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
