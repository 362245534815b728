package dev.xsdtable.runtime.internal.record;

import static javax.xml.stream.XMLStreamConstants.END_DOCUMENT;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;
import static org.assertj.core.api.Assertions.assertThat;

import com.ctc.wstx.stax.WstxInputFactory;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * A table of {@code feed/r} from a few lines of XSD, and what a transcoder makes of its records.
 * Rows are shown as JSON with single quotes, and a rejected record as {@code ! path: error}.
 */
final class Feed {
  private final Path directory;
  private final String rowType;
  private String globals = "";
  private String rootKeys = "";
  private String schemaAttributes = "";
  private String feedAttributes = "";
  final MappingSettings.Builder settings = MappingSettings.builder();
  final TableSettings.Builder table = TableSettings.builder().name("t").row("feed/r");
  final ReadOptions.Builder options = ReadOptions.builder();

  /** What the last run gave. */
  CollectingOutput output = new CollectingOutput();

  /** Takes the content of the row element's declaration. */
  Feed(Path directory, String rowType) {
    this.directory = directory;
    this.rowType = rowType;
  }

  /** Returns a feed whose rows are a sequence of these particles. */
  static Feed ofSequence(Path directory, String particles) {
    return new Feed(
        directory, "<xs:complexType><xs:sequence>" + particles + "</xs:sequence></xs:complexType>");
  }

  Feed withGlobals(String globals) {
    this.globals = globals;
    return this;
  }

  Feed withKeysOfTheRoot(String keys) {
    rootKeys = keys;
    return this;
  }

  Feed inNamespace(String uri) {
    schemaAttributes =
        " elementFormDefault='qualified' xmlns='" + uri + "' targetNamespace='" + uri + "'";
    return this;
  }

  /** Sets the namespace declarations of the documents' root. */
  Feed declaring(String declarations) {
    feedAttributes = declarations;
    return this;
  }

  Mapping mapping() {
    String xsd =
        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'"
            + schemaAttributes
            + ">"
            + globals
            + "<xs:element name='feed'><xs:complexType><xs:sequence>"
            + "<xs:element name='head' type='xs:string'/>"
            + "<xs:element name='r' maxOccurs='unbounded'>"
            + rowType
            + "</xs:element></xs:sequence>"
            + "<xs:attribute name='sent' type='xs:date' default='2000-01-01'/>"
            + "</xs:complexType>"
            + rootKeys
            + "</xs:element></xs:schema>";
    try {
      Files.writeString(directory.resolve("feed.xsd"), xsd);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Mappings.build(
        settings
            .directory(directory)
            .xsds(List.of("feed.xsd"))
            .tables(List.of(table.build()))
            .reading(options.build())
            .build());
  }

  /** Converts the records with one transcoder and both parsers, which must agree. */
  List<String> convert(String... records) {
    return convert(mapping(), records);
  }

  List<String> convert(Mapping mapping, String... records) {
    Transcoder transcoder = new Transcoder(mapping, 0);
    RowJson json = new RowJson(mapping.tables().get(0).spec().schema());
    List<String> byWoodstox = run(transcoder, json, true, records);
    List<String> byScanner = run(transcoder, json, false, records);
    assertThat(byScanner).isEqualTo(byWoodstox);
    return byScanner;
  }

  private List<String> run(
      Transcoder transcoder, RowJson json, boolean woodstox, String... records) {
    output = new CollectingOutput();
    List<String> results = new ArrayList<>();
    for (String record : records) {
      int before = output.rows.size();
      try {
        XMLStreamReader in = open(record, woodstox);
        transcoder.convert(in, output);
        assertThat(in.getEventType()).isEqualTo(END_ELEMENT);
        assertThat(in.nextTag()).as("the parent's end tag").isEqualTo(END_ELEMENT);
        assertThat(in.next()).isEqualTo(END_DOCUMENT);
        byte[] row = output.rows.get(before);
        results.add(json.toJson(row, 0, row.length).replace("\\\"", "`").replace('"', '\''));
      } catch (BadRecordException e) {
        assertThat(output.rows).hasSize(before);
        results.add("! " + e.getMessage().replace('"', '\''));
      } catch (XMLStreamException e) {
        throw new AssertionError(record, e);
      }
    }
    return results;
  }

  /** Returns a reader that stands at the record's start tag. */
  XMLStreamReader open(String record, boolean woodstox) throws XMLStreamException {
    String xsi =
        record.contains("xsi:") ? " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'" : "";
    byte[] xml =
        ("<feed " + feedAttributes + xsi + ">" + record + "</feed>")
            .getBytes(StandardCharsets.UTF_8);
    XMLStreamReader in =
        woodstox
            ? new WstxInputFactory().createXMLStreamReader(new ByteArrayInputStream(xml))
            : XmlParsers.open(xml);
    in.nextTag();
    output.namespaces().clear();
    for (int i = 0; i < in.getNamespaceCount(); i++) {
      output.namespaces().put(Namespaces.orEmpty(in.getNamespacePrefix(i)), in.getNamespaceURI(i));
    }
    assertThat(in.nextTag()).isEqualTo(START_ELEMENT);
    return in;
  }
}
