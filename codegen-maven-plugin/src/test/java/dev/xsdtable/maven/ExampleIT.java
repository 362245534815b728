package dev.xsdtable.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Copies the example out of the checkout, and does as its README says. */
@Tag("slow")
class ExampleIT {
  @Test
  void buildsAndLoads(@TempDir Path folder) throws Exception {
    Project example = Project.copyOf(Path.of("../example-orders"), folder);

    assertThat(example.build("package")).containsPattern("Tests run: [1-9]\\d*, Failures: 0");

    List<String> commands =
        Files.readAllLines(example.file("README.md")).stream()
            .filter(line -> line.startsWith("java "))
            .toList();
    assertThat(commands).hasSize(2);
    assertThat(run(commands.get(0), folder)).containsPattern("orders\\W+6 rows");
    assertThat(run(commands.get(1), folder)).containsPattern("orders\\W+4 rows");

    example.edit("pom.xml", "<xsd>", "<mainClass>com.acme.etl.FreightLoader</mainClass><xsd>");
    example.build("xsdtable:package");
    assertThat(run(commands.get(0), folder)).containsPattern("orders\\W+4 rows");
  }

  private static String run(String command, Path folder) throws IOException, InterruptedException {
    String[] words = command.split(" ", -1);
    words[0] = Project.tool("java");
    return Project.run(new ProcessBuilder(words).directory(folder.toFile()));
  }
}
