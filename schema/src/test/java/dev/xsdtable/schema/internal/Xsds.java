package dev.xsdtable.schema.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.internal.mapper.Usage;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import dev.xsdtable.schema.internal.xsd.XsdSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;

/** Builds mappings from a few lines of XSD, and prints their columns. */
public final class Xsds {
  private final Path directory;
  private final MappingSettings.Builder settings;
  private final TableSettings.Builder table = TableSettings.builder();

  /** Starts from {@code main.xsd} in this folder. */
  public Xsds(Path directory) {
    this.directory = directory;
    settings = MappingSettings.builder().directory(directory).xsds(List.of("main.xsd"));
  }

  /** Wraps declarations in {@code xs:schema}; they start on line 2. */
  public static String schema(String attributes, String declarations) {
    return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' %s>\n%s</xs:schema>"
        .formatted(attributes, declarations);
  }

  /** Writes a file, with its folders. */
  public Xsds file(String name, String text) {
    try {
      Files.createDirectories(directory.resolve(name).getParent());
      Files.writeString(directory.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** Writes {@code main.xsd}. */
  public Xsds declare(String declarations) {
    return file("main.xsd", schema("", declarations));
  }

  /** Declares a root {@code r} whose type has this content. */
  public Xsds row(String content) {
    return row(content, "");
  }

  /** Declares a root {@code r} whose type has this content, and more beside it. */
  public Xsds row(String content, String declarations) {
    table.row("r");
    return declare(
        "<xs:element name='r'><xs:complexType>%s</xs:complexType></xs:element>%s"
            .formatted(content, declarations));
  }

  public Xsds settings(Consumer<MappingSettings.Builder> change) {
    change.accept(settings);
    return this;
  }

  public Xsds table(Consumer<TableSettings.Builder> change) {
    change.accept(table);
    settings.tables(List.of());
    return this;
  }

  /** Returns the settings; the one table is the default unless several were set. */
  public MappingSettings settings() {
    MappingSettings built = settings.build();
    return built.tables().isEmpty()
        ? built.toBuilder().tables(List.of(table.build())).build()
        : built;
  }

  public Mapping mapping() {
    MappingSettings all = settings();
    Usage usage = new Usage();
    for (String sample : all.samples()) {
      try (InputStream in = Files.newInputStream(directory.resolve(sample))) {
        usage.add(XMLInputFactory.newDefaultFactory().createXMLStreamReader(in));
      } catch (IOException | XMLStreamException e) {
        throw new AssertionError(e);
      }
    }
    return Mappings.build(all, XsdSet.load(all), usage);
  }

  public List<String> findings() {
    return mapping().findings().stream().map(Finding::toString).toList();
  }

  /** Returns a line such as {@code a.b INT64 REQUIRED} for each column; NULLABLE is left out. */
  public List<String> columns() {
    return placed().stream()
        .map(at -> at.path() + " " + at.column().type() + " " + at.column().mode())
        .map(line -> line.replace(" NULLABLE", ""))
        .toList();
  }

  public Column column(String path) {
    return placed().stream()
        .filter(at -> at.path().equals(path))
        .findFirst()
        .orElseThrow()
        .column();
  }

  public ValueType valueType(String path) {
    return ((Content.Value) column(path).content()).type();
  }

  private List<PlacedColumn> placed() {
    Mapping mapping = mapping();
    assertThat(mapping.findings()).noneMatch(found -> found.severity() == Finding.Severity.USAGE);
    return PlacedColumn.allOf(mapping.tables().get(0));
  }
}
