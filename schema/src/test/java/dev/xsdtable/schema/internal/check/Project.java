package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.format.BaselineFile;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A user's folder: {@code orders.xsd}, and the settings of its table {@code orders}. */
public final class Project {
  public final MappingSettings.Builder settings;
  public final TableSettings.Builder table = TableSettings.builder().name("orders").row("Order");
  private final Path directory;

  public Project(Path directory) {
    this.directory = directory;
    this.settings = MappingSettings.builder().directory(directory);
  }

  /** Declares {@code Order} on line 2, with these children from line 3 on, one a line. */
  public Project order(String... children) {
    return xsd(
        "<xs:element name='Order'><xs:complexType><xs:sequence>\n"
            + String.join("\n", children)
            + "\n</xs:sequence></xs:complexType></xs:element>");
  }

  /** Writes the XSD, with these declarations from line 2 on. */
  public Project xsd(String declarations) {
    write(
        "orders.xsd",
        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>\n"
            + declarations
            + "\n</xs:schema>");
    settings.xsds(List.of("orders.xsd"));
    return this;
  }

  /** Declares an element of a built-in type; {@code occurs} is "1", "?" or "*". */
  public static String element(String name, String type, String occurs) {
    return "<xs:element name='%s' type='xs:%s' minOccurs='%s' maxOccurs='%s'/>"
        .formatted(
            name, type, occurs.equals("1") ? "1" : "0", occurs.equals("*") ? "unbounded" : "1");
  }

  /** Declares a required element, with these children on the lines after its own. */
  public static String record(String name, String... children) {
    return "<xs:element name='"
        + name
        + "'><xs:complexType><xs:sequence>\n"
        + String.join("\n", children)
        + "</xs:sequence></xs:complexType></xs:element>";
  }

  /** Makes the table as it is now the baseline. */
  public Project accept() {
    return baseline(BaselineFile.write(table()));
  }

  public Project baseline(String json) {
    table.baseline(write("orders.baseline.json", json));
    return this;
  }

  /** Follows a schema, in which single quotes stand for double ones. */
  public Project follow(String json) {
    write("live.json", json.replace('\'', '"'));
    table.schema(Path.of("live.json"));
    return this;
  }

  public MappingSettings settings() {
    return settings.tables(List.of(table.build())).build();
  }

  public Mapping mapping() {
    return Mappings.build(settings());
  }

  public TableMapping table() {
    return mapping().tables().get(0);
  }

  public List<Finding> check(String... waivers) {
    Mapping mapping = mapping();
    return Checks.run(
        mapping, Checks.baselines(settings(), mapping), List.of(), List.of(waivers), false);
  }

  /** Returns each finding with its severity, and without the column of its location. */
  public static List<String> lines(List<Finding> findings) {
    return findings.stream()
        .map(
            finding ->
                finding.severity()
                    + " "
                    + finding.toString().replaceFirst("^(\\S+:\\d+):\\d+:", "$1:"))
        .toList();
  }

  private Path write(String name, String text) {
    try {
      return Files.writeString(directory.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
