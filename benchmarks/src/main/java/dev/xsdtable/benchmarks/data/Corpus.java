package dev.xsdtable.benchmarks.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A folder of other people's XSDs and files. Its {@code corpus.json} is an array with an object for
 * each format: {@code name}, {@code xsd}, {@code catalog}, and {@code files}, each with its {@code
 * path} and whether it is {@code valid}.
 *
 * @param folder the folder, from which those paths start
 */
public record Corpus(Path folder) {
  public boolean exists() {
    return Files.exists(index());
  }

  boolean has(Workload workload) throws IOException {
    return exists() && !family(workload).isMissingNode();
  }

  Path xsd(Workload workload) throws IOException {
    return folder.resolve(family(workload).path("xsd").asText());
  }

  Mapping mapping(Workload workload) throws IOException {
    JsonNode family = family(workload);
    JsonNode catalog = family.path("catalog");
    return Mappings.build(
        MappingSettings.builder()
            .directory(folder)
            .xsds(List.of(family.path("xsd").asText()))
            .catalogs(catalog.isTextual() ? List.of(Path.of(catalog.asText())) : List.of())
            .tables(List.of(TableSettings.builder().row(String.join("/", workload.row())).build()))
            .build());
  }

  /** Returns the records of the valid files, drawn at random. */
  Records records(Workload workload) throws IOException {
    DrawnRecords records = new DrawnRecords(workload.row());
    for (JsonNode file : family(workload).path("files")) {
      if (file.path("valid").asBoolean()) {
        records.add(folder.resolve(file.path("path").asText()));
      }
    }
    return records;
  }

  private JsonNode family(Workload workload) throws IOException {
    for (JsonNode family : new ObjectMapper().readTree(index().toFile())) {
      if (family.path("name").asText().equals(workload.family())) {
        return family;
      }
    }
    return MissingNode.getInstance();
  }

  private Path index() {
    return folder.resolve("corpus.json");
  }
}
