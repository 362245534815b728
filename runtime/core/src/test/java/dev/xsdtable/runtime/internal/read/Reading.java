package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.xml.Dtd;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reads texts with one mapping. */
record Reading(Mapping mapping, Leniency leniency) {
  static final Clock CLOCK = Clock.fixed(Instant.parse("2024-03-01T12:00:00Z"), ZoneOffset.UTC);

  /** A {@code feed} of {@code r}, each with an {@code id}, a text {@code t} and a number. */
  static final String FEED =
      """
      <element name="feed"><complexType><sequence>
        <element name="r" minOccurs="0" maxOccurs="unbounded"><complexType>
          <sequence>
            <element name="t" type="string" minOccurs="0"/>
            <element name="n" type="int" minOccurs="0"/>
          </sequence>
          <attribute name="id" type="string"/>
        </complexType></element>
        <element name="total" type="string" minOccurs="0"/>
      </sequence></complexType></element>
      """;

  Reading(Mapping mapping) {
    this(mapping, Leniency.STRICT);
  }

  /** Returns this reading with {@code --repair}. */
  Reading repairing() {
    return new Reading(mapping, new Leniency(true, leniency.dtd()));
  }

  /** Returns this reading with {@code --dtd}. */
  Reading with(Dtd dtd) {
    return new Reading(mapping, new Leniency(leniency.repair(), dtd));
  }

  /** Maps declarations, with no target namespace; see {@link #table}. */
  static Reading of(String declarations, String... tables) {
    return of("", declarations, settings -> settings, tables);
  }

  static Reading of(
      String namespace,
      String declarations,
      UnaryOperator<MappingSettings.Builder> settings,
      String... tables) {
    String target =
        namespace.isEmpty()
            ? ""
            : " targetNamespace='" + namespace + "' elementFormDefault='qualified'";
    try {
      Path xsd = Files.createTempFile("reading", ".xsd");
      try {
        Files.writeString(
            xsd,
            "<schema xmlns='http://www.w3.org/2001/XMLSchema'"
                + target
                + ">"
                + declarations
                + "</schema>");
        MappingSettings.Builder builder =
            MappingSettings.builder()
                .xsds(List.of(xsd.toString()))
                .tables(Arrays.stream(tables).map(Reading::table).toList());
        Mapping mapping = Mappings.build(settings.apply(builder).build());
        assertThat(mapping.findings()).isEmpty();
        return new Reading(mapping);
      } finally {
        Files.delete(xsd);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Takes a row path and the paths of its context, with spaces between. */
  private static TableSettings table(String paths) {
    List<String> words = List.of(paths.split(" ", -1));
    return TableSettings.builder()
        .row(words.get(0))
        .contexts(words.subList(1, words.size()))
        .build();
  }

  /** Reads a text with a cut at every byte in turn, and checks that the outcome is always one. */
  Outcome read(String text) {
    return read(text.getBytes(UTF_8), null);
  }

  Outcome read(byte[] bytes, Charset encoding) {
    Outcome whole = read(MemoryFile.of(bytes), new ReadSettings(1, encoding, CLOCK));
    for (int size = 1; size <= bytes.length; size++) {
      ReadSettings settings = new ReadSettings(size % 16 == 1 ? 3 : 1, encoding, CLOCK, size);
      assertThat(read(new MemoryFile(bytes, 1 + size % 7), settings))
          .as("in chunks of %d bytes", size)
          .isEqualTo(whole);
    }
    return whole;
  }

  /** Reads a text in ranges of every size, as Beam does, and returns the most that it gave. */
  int readInRanges(String text, Outcome expected) {
    InputFile file = MemoryFile.of(text);
    int most = 0;
    for (int size = 1; size < file.size(); size++) {
      try (XmlFileConverter converter = converter(new ReadSettings(1, null, CLOCK, size))) {
        List<FileRange> ranges = converter.split(file, size);
        most = Math.max(most, ranges.size());
        assertThat(
                Outcome.of(
                    mapping, out -> ranges.forEach(range -> converter.convert(file, range, out))))
            .as("%s", ranges)
            .isEqualTo(expected);
      }
    }
    return most;
  }

  /** Reads a file just once, as a load would. */
  Outcome readOnce(InputFile file) {
    return read(file, new ReadSettings(2, null, CLOCK));
  }

  Outcome read(InputFile file, ReadSettings settings) {
    try (XmlFileConverter converter = converter(settings)) {
      return Outcome.of(mapping, out -> converter.convert(file, out));
    }
  }

  XmlFileConverter converter(ReadSettings settings) {
    return new XmlFileConverter(
        mapping, table -> new Transcoder(mapping, table), settings.with(leniency));
  }

  /** Writes dead letters, edits the file's text, and loads it. */
  Outcome reload(List<DeadLetter> letters, UnaryOperator<String> mend) {
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    letters.forEach(letter -> lines.writeBytes(DeadLetterFormat.write(letter)));
    InputFile file = MemoryFile.of(mend.apply(lines.toString(UTF_8)));
    try (FileConverter converter =
        new DeadLetterConverter(
            mapping,
            table -> new Transcoder(mapping, table),
            new ReadSettings(1, null, CLOCK).with(leniency))) {
      return Outcome.of(mapping, out -> converter.convert(file, out));
    }
  }
}
