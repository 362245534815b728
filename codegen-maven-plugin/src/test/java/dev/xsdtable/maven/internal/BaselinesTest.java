package dev.xsdtable.maven.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.maven.internal.Baselines.Accepted;
import dev.xsdtable.maven.internal.Baselines.Outcome;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BaselinesTest {
  @TempDir Path folder;

  @BeforeEach
  void writeXsd() throws IOException {
    Files.writeString(
        folder.resolve("feed.xsd"),
        """
        <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
          <xs:element name="a" type="T"/>
          <xs:element name="b" type="T"/>
          <xs:complexType name="T"><xs:attribute name="id" type="xs:int"/></xs:complexType>
        </xs:schema>
        """);
  }

  @Test
  void writesANamedFileThatDoesNotExistYetAndThenLeavesIt() throws IOException {
    Path file = folder.resolve("new/a.json");

    assertThat(accept("new/a.json", "a"))
        .containsExactly(new Accepted("a", file, Outcome.WRITTEN, List.of()));
    assertThat(accept("new/a.json", "a"))
        .containsExactly(new Accepted("a", file, Outcome.UNCHANGED, List.of()));
  }

  @Test
  void migratesFromALiveSchemaWithoutOverwritingIt() throws IOException {
    String live = "[{\"name\": \"other\", \"type\": \"STRING\"}]";
    Path file = Files.writeString(folder.resolve("live.json"), live);

    Accepted accepted = accept("live.json", "a").get(0);

    assertThat(accepted.outcome()).isEqualTo(Outcome.NOT_OURS);
    assertThat(accepted.migration()).anyMatch(statement -> statement.contains("ADD COLUMN"));
    assertThat(file).hasContent(live);
  }

  @Test
  void refusesOneFileForTwoTables() {
    assertThatThrownBy(() -> accept("both.json", "a", "b"))
        .hasMessageContaining("both.json cannot serve several tables");
    assertThat(folder.resolve("both.json")).doesNotExist();
  }

  private List<Accepted> accept(String baseline, String... rows) throws IOException {
    return Baselines.accept(
        MappingSettings.builder()
            .directory(folder)
            .xsds(List.of("feed.xsd"))
            .tables(Stream.of(rows).map(row -> TableSettings.builder().row(row).build()).toList())
            .shared(TableSettings.builder().baseline(Path.of(baseline)).build())
            .build());
  }
}
