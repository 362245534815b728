package dev.xsdtable.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** A folder with an XSD and a document, and the commands that are run on them. */
public abstract class Workbench {
  @TempDir protected Path dir;

  protected Path write(String name, String text) throws IOException {
    Files.createDirectories(dir.resolve(name).getParent());
    return Files.writeString(dir.resolve(name), text);
  }

  /** Writes an XSD. */
  protected Path xsd(String name, String namespace, String declarations) throws IOException {
    String target =
        namespace.isEmpty() ? "" : " targetNamespace='" + namespace + "' xmlns='" + namespace + "'";
    return write(
        name,
        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' elementFormDefault='qualified'"
            + target
            + ">"
            + declarations
            + "</xs:schema>");
  }

  /** Returns the declaration of an element with a sequence of children. */
  protected static String record(String name, String occurs, String... children) {
    return "<xs:element name='%s' %s><xs:complexType><xs:sequence>%s</xs:sequence></xs:complexType></xs:element>"
        .formatted(name, occurs, String.join("", children));
  }

  protected static String value(String name, String type, String occurs) {
    return "<xs:element name='%s' type='%s' %s/>".formatted(name, type, occurs);
  }

  protected static final String ONE = "";
  protected static final String OPTIONAL = "minOccurs='0'";
  protected static final String MANY = "minOccurs='0' maxOccurs='unbounded'";

  /** Runs a command line, split at spaces, in which {@code ~} is the folder. */
  protected Cli run(String line) {
    return Cli.run(
        Stream.of(line.split(" ", -1)).map(word -> word.replace("~", dir.toString())).toList());
  }

  /** Returns the rows that a load prints, with single quotes. */
  protected List<String> rows(String flags) {
    return run("load --to - " + flags).exits(0).out().replace('"', '\'').lines().toList();
  }

  /** Returns each column as {@code NAME TYPE MODE}. */
  protected List<String> columns(String flags) throws IOException {
    List<String> columns = new ArrayList<>();
    for (JsonNode column :
        new ObjectMapper()
            .readTree(run("schema --format baseline " + flags).exits(0).out())
            .get("columns")) {
      columns.add(
          String.join(
              " ",
              column.get("name").asText(),
              column.get("type").asText(),
              column.get("mode").asText()));
    }
    return columns;
  }

  protected void saveBaseline(String flags) throws IOException {
    write("baseline.json", run("schema --format baseline " + flags).exits(0).out());
  }

  /** Returns a column's values in a table of the NDJSON folder {@code out}. */
  protected List<String> column(String table, String name) throws IOException {
    List<String> values = new ArrayList<>();
    for (String line : published("out/" + table).lines().toList()) {
      values.add(new ObjectMapper().readTree(line).path(name).asText());
    }
    return values;
  }

  /** Returns the text of the dead letters in the folder {@code bad}. */
  protected String letters() throws IOException {
    return published("bad");
  }

  private String published(String folder) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files = Files.list(dir.resolve(folder))) {
      for (Path file : files.filter(name -> name.toString().endsWith(".ndjson")).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }
}
