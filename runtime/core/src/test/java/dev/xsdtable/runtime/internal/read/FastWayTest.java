package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.xsdtable.runtime.internal.record.CollectingOutput;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.row.json.JsonCounts;
import dev.xsdtable.runtime.internal.row.json.JsonText;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.xml.scan.Dialect;
import dev.xsdtable.runtime.internal.xml.scan.Fault;
import dev.xsdtable.runtime.internal.xml.scan.Scanner;
import dev.xsdtable.runtime.internal.xml.scan.StaxView;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLStreamException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast way gives what the parser's way gives, and takes the records that it is meant to. */
class FastWayTest {
  /** Every kind of column, type and content. */
  static final String KINDS =
      """
      <complexType name="Base" xmlns:t="urn:t">
        <sequence><element name="name" type="token" minOccurs="0"/></sequence>
        <attribute name="rank" type="short" default="3"/>
      </complexType>
      <complexType name="Derived" xmlns:t="urn:t"><complexContent><extension base="t:Base">
        <sequence><element name="on" type="date"/></sequence>
        <attribute name="at" type="time"/>
      </extension></complexContent></complexType>
      <complexType name="Tree" xmlns:t="urn:t"><sequence>
        <element name="leaf" type="double" minOccurs="0"/>
        <element name="tree" type="t:Tree" minOccurs="0" maxOccurs="2"/>
      </sequence></complexType>
      <simpleType name="Colour"><restriction base="token">
        <enumeration value="red"/><enumeration value="a shade of rather dark green"/>
      </restriction></simpleType>
      <element name="feed" xmlns:t="urn:t"><complexType><sequence>
        <element name="head" type="string" minOccurs="0"/>
        <element name="r" minOccurs="0" maxOccurs="unbounded"><complexType>
          <sequence>
            <element name="s" type="string" minOccurs="0" nillable="true"/>
            <element name="w" type="normalizedString" minOccurs="0" default="none"/>
            <element name="n" type="int" default="7"/>
            <element name="when" type="dateTime" minOccurs="0" maxOccurs="3"/>
            <element name="colour" type="t:Colour" minOccurs="0"/>
            <element name="list" minOccurs="0"><simpleType><list itemType="long"/></simpleType></element>
            <element name="either" minOccurs="0">
              <simpleType><union memberTypes="decimal t:Colour"/></simpleType>
            </element>
            <element name="amount" minOccurs="0" nillable="true"><complexType><simpleContent>
              <extension base="decimal"><attribute name="ccy" type="string" use="required"/></extension>
            </simpleContent></complexType></element>
            <element name="flag" minOccurs="0"><complexType/></element>
            <element name="party" type="t:Base" minOccurs="0" maxOccurs="2" nillable="true"/>
            <element name="tree" type="t:Tree" minOccurs="0"/>
            <element name="steps" minOccurs="0"><complexType><choice maxOccurs="unbounded">
              <element name="up" type="boolean"/><element name="data" type="base64Binary"/>
            </choice></complexType></element>
            <element name="note" minOccurs="0"><complexType mixed="true"><sequence>
              <element name="b" type="string" minOccurs="0" maxOccurs="2"/>
            </sequence></complexType></element>
            <element name="more" minOccurs="0"><complexType>
              <sequence><any namespace="##other" processContents="lax" minOccurs="0"/></sequence>
              <anyAttribute namespace="##other" processContents="lax"/>
            </complexType></element>
            <element name="größe" type="float" minOccurs="0"/>
          </sequence>
          <attribute name="id" type="string"/>
          <attribute name="q" type="token" form="qualified"/>
        </complexType></element>
      </sequence></complexType></element>
      """;

  static final String START =
      "<feed xmlns='urn:t' xmlns:t='urn:t' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>";

  private static final String CORPUS = "xsdtable.corpus";

  private static final List<UnaryOperator<ReadOptions.Builder>> OPTIONS =
      List.of(
          options -> options,
          options -> options.unknown(ReadOptions.Unknown.KEEP).trim(true),
          options -> options.unknown(ReadOptions.Unknown.IGNORE).emptyAsNull(true),
          options -> options.ignoreNamespaces(true).timezone(ZoneId.of("Europe/Paris")),
          options -> options.excludeAttributes(true));

  /** Returns how many mappings {@link #mapping} has. */
  static int mappings() {
    return OPTIONS.size();
  }

  /** Returns a mapping of {@link #KINDS}, with one of several sets of settings. */
  static Mapping mapping(int number) {
    ReadOptions options = OPTIONS.get(number).apply(ReadOptions.builder()).build();
    return Reading.of(
            "urn:t",
            KINDS,
            settings -> settings.reading(options),
            number % 2 == 0 ? "feed/r feed/head" : "r")
        .mapping();
  }

  static IntStream numbers() {
    return IntStream.range(0, mappings());
  }

  @ParameterizedTest
  @MethodSource("numbers")
  void randomRecordsAndTheirMutationsReadAlike(int number) {
    Mapping mapping = mapping(number);
    TableMapping table = mapping.tables().get(0);
    Random random = new Random(Long.getLong("xsdtable.seed", 0) + number);
    RandomRecords records = new RandomRecords(random);
    long rows = 0;
    try (BothWays ways = new BothWays(mapping, 3000)) {
      for (int i = 0; i < Integer.getInteger("xsdtable.documents", 200); i++) {
        StringBuilder xml = new StringBuilder(START + "<head>" + i + "</head>");
        String record = "";
        for (int count = random.nextInt(1, 5); count > 0; count--) {
          record = records.next(table.path().element(), table.shape());
          xml.append(record).append(random.nextBoolean() ? "\n" : "");
        }
        // The record has just been learnt, so its mutation is compared with its own runs.
        xml.append(records.mutate(record)).append(record).append("</feed>");
        rows += ways.read(xml.toString()).rows().size();
      }
      assertThat(ways.records(Way.FAST)).isGreaterThan(rows / 2).isGreaterThan(200);
    }
  }

  /** The renderer counts the values of a JSON column, so that nobody need read its text again. */
  @Test
  void jsonIsCountedAsItsTextWouldBe() throws XMLStreamException {
    Mapping mapping =
        Reading.of("urn:t", KINDS, settings -> settings.maxColumns(20), "feed/r").mapping();
    TableMapping table = mapping.tables().get(0);
    RandomRecords records = new RandomRecords(new Random(1));
    List<Integer> rendered = new ArrayList<>();
    List<Integer> read = new ArrayList<>();
    RecordConverter.Output out =
        new CollectingOutput() {
          @Override
          public void row(RowWriter row, JsonCounts ofJson) {
            IntStream.range(0, ofJson.size()).map(ofJson::get).forEach(rendered::add);
            for (RowReader in = new RowReader().open(row.bytes(), 0);
                in.position() < row.size(); ) {
              if (table.shape().columns().get(in.readField() - 1).content()
                  instanceof Content.Json) {
                int end = in.readLength() + in.position();
                read.add(JsonText.countValues(row.bytes(), in.position(), end));
                in.moveTo(end);
              } else {
                in.skipValue();
              }
            }
          }
        };
    Transcoder transcoder = new Transcoder(mapping, 0);
    Scanner scanner = new Scanner(Dialect.PLAIN);
    Map<String, String> namespaces =
        Map.of("", "urn:t", "t", "urn:t", "xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
    for (int i = 0; i < 2000; i++) {
      byte[] xml = records.next(table.path().element(), table.shape()).getBytes(UTF_8);
      try {
        scanner.open(xml, 0, namespaces).next();
        transcoder.convert(new StaxView(scanner), out);
      } catch (BadRecordException | Fault e) {
        // Some random records are bad, and give no row.
      }
    }
    assertThat(rendered).hasSizeGreaterThan(1000).isEqualTo(read);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<r><s>A &amp; B &#233;&#x1F600; é\uFFFD ]] ></s><n>1</n></r>",
        "<r id='a\r\n\tb&#10;&quot;>'>\r\n<s>a\r\nb\rc</s>\r\n<n>\r\n1</n>\r\n</r>",
        "<r><!-- c --><s>a<!-- c --><![CDATA[<&]]]]></s><n/></r>",
        "<t:r id='1' xmlns:u='urn:t' xsi:schemaLocation='a b'><u:n>1</u:n></t:r>",
        "<r><s xsi:nil='true'/><n>1</n><party rank='1' xsi:type='Derived'><on>2024-02-29</on></party></r>",
        "<r><n>1</n><tree><tree><leaf>1.5</leaf></tree></tree><größe>2</größe></r>",
        "<r><n>1</n><note>a <b>b</b></note><more><o:x xmlns:o='urn:o'/></more></r>"
      })
  void ordinaryXmlStaysOnTheFastWay(String record) {
    try (BothWays ways = new BothWays(mapping(0))) {
      Outcome outcome = ways.read(START + record + record + "<!-- c -->" + record + "</feed>");

      assertThat(outcome.rows()).hasSize(3);
      assertThat(ways.records(Way.FAST)).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<r><n>x</n></r>|BAD_RECORD",
        "<r><n>1</n><n>2</n></r>|BAD_RECORD",
        "<r><?p?><n>1</n></r>|UNUSUAL_XML",
        "<r xmlns:s='http://www.w3.org/2001/XMLSchema' xsi:type='s:anyType'><n>1</n></r>|UNUSUAL_ROW"
      })
  void aRecordForTheParserLeavesItsNeighboursOnTheFastWay(String record, Way reason) {
    String good = "<r><n>1</n></r>\n";
    try (BothWays ways = new BothWays(mapping(0))) {
      ways.read(START + good + record + good + record + good + "</feed>");

      assertThat(ways.records(Way.FAST)).isEqualTo(3);
      assertThat(ways.records(reason)).isEqualTo(2);
    }
  }

  @Test
  void whatWasLearntUnderOtherNamespacesIsNotUsed() {
    String record = "<t:r><n>1</n></t:r>";
    try (BothWays ways = new BothWays(mapping(0))) {
      assertThat(ways.read(START + record + "</feed>").rows()).hasSize(1);

      Outcome other = ways.read("<t:feed xmlns:t='urn:t' xmlns='urn:o'>" + record + "</t:feed>");

      assertThat(other.errors()).singleElement().asString().contains("urn:o");
    }
  }

  @Test
  void markupThatNeverRepeatsIsSoonLeftToTheParser() {
    StringBuilder xml = new StringBuilder(START);
    for (int i = 0; i < 30_000; i++) {
      xml.append("<r xmlns:p").append(i).append("='u'><n>1</n></r>");
    }
    try (BothWays ways = new BothWays(mapping(0))) {
      assertThat(ways.read(xml + "</feed>").rows()).hasSize(30_000);
      assertThat(ways.records(Way.UNPREDICTABLE)).isGreaterThan(25_000);
    }
  }

  /** Takes a folder with a {@code corpus.json}, which lists XSDs, their rows and their files. */
  @Test
  @EnabledIfSystemProperty(named = CORPUS, matches = ".+")
  void theCorpusAndItsMutationsReadAlike() throws IOException {
    Path corpus = Path.of(System.getProperty(CORPUS));
    RandomRecords mutations = new RandomRecords(new Random(Long.getLong("xsdtable.seed", 0)));
    for (Family family : Family.list(corpus)) {
      try (BothWays ways = new BothWays(family.mapping())) {
        for (Path file : family.files()) {
          byte[] xml = Files.readAllBytes(file);
          ways.read(xml);
          for (int i = 0; i < Math.min(30, 1_000_000 / xml.length); i++) {
            ways.read(mutations.mutate(new String(xml, UTF_8)));
          }
        }
        assertThat(ways.records(Way.FAST)).as(family.toString()).isPositive();
      }
    }
  }

  private record Family(Path corpus, Map<String, String> members, List<Path> files) {
    static List<Family> list(Path corpus) throws IOException {
      List<Family> families = new ArrayList<>();
      try (JsonParser in = new JsonFactory().createParser(corpus.resolve("corpus.json").toFile())) {
        in.nextToken();
        while (in.nextToken() == JsonToken.START_OBJECT) {
          Family family = new Family(corpus, new HashMap<>(), new ArrayList<>());
          for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
            family.add(name, in);
          }
          families.add(family);
        }
      }
      return families;
    }

    private void add(String name, JsonParser in) throws IOException {
      if (in.nextToken() == JsonToken.VALUE_STRING) {
        members.put(name, in.getText());
      }
      while (name.equals("files") && in.nextToken() != JsonToken.END_ARRAY) {
        if (in.hasToken(JsonToken.VALUE_STRING) && in.currentName().equals("path")) {
          files.add(corpus.resolve(in.getText()));
        }
      }
      in.skipChildren();
    }

    Mapping mapping() {
      return Mappings.build(
          MappingSettings.builder()
              .directory(corpus)
              .xsds(List.of(members.get("xsd")))
              .catalogs(Stream.ofNullable(members.get("catalog")).map(corpus::resolve).toList())
              .tables(List.of(TableSettings.builder().row(members.get("row")).build()))
              .build());
    }
  }
}
