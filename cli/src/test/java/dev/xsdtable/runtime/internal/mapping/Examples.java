package dev.xsdtable.runtime.internal.mapping;

import dev.xsdtable.cli.internal.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Loads a small document under a small XSD. */
final class Examples {
  private Examples() {}

  /** The XSD's first paragraph is the content of a root {@code r}; the rest stands beside it. */
  static Cli load(Path directory, String xsd, String xml, String options) throws IOException {
    return load(
        directory,
        xsd,
        xml,
        options.isBlank() ? List.of("--row", "/r") : List.of(options.strip().split(" ", -1)));
  }

  static Cli load(Path directory, String xsd, String xml, List<?> options) throws IOException {
    String[] paragraphs = (xsd + "\n\n").split("\n\n", 2);
    String schema =
        """
        <xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>
        <xs:element name='r'><xs:complexType>%s</xs:complexType></xs:element>%s</xs:schema>
        """
            .formatted(paragraphs[0], paragraphs[1]);
    return loadWhole(directory, schema, xml, options);
  }

  static Cli loadWhole(Path directory, String schema, String xml, List<?> options)
      throws IOException {
    return Cli.run(
        "load",
        "--xsd",
        Files.writeString(directory.resolve("example.xsd"), schema),
        options,
        "--to",
        "-",
        Files.writeString(directory.resolve("example.xml"), xml));
  }
}
