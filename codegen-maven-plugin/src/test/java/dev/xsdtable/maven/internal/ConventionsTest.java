package dev.xsdtable.maven.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConventionsTest {
  @TempDir Path project;

  @Test
  void takesTheOnlyXsdAndOtherwiseAsks() throws IOException {
    assertThatThrownBy(() -> Conventions.soleXsd(project))
        .hasMessageContaining("no XSD in src/main/xsd");

    touch("src/main/xsd/Orders.XSD");
    touch("src/main/xsd/._Orders.xsd");
    touch("src/main/xsd/common/types.xsd");
    assertThat(Conventions.soleXsd(project)).isEqualTo("src/main/xsd/Orders.XSD");

    touch("src/main/xsd/Returns.xsd");
    assertThatThrownBy(() -> Conventions.soleXsd(project))
        .hasMessageEndingWith("src/main/xsd/Orders.XSD, src/main/xsd/Returns.xsd");
  }

  @Test
  void findsBindingFiles() throws IOException {
    Path usual = touch("src/main/xjb/names.xjb");
    Path inFolder = touch("more/dates.xjb");
    Path named = touch("types.xml");

    assertThat(Conventions.bindings(project, List.of())).containsExactly(usual);
    assertThat(Conventions.bindings(project, List.of("more", "types.xml")))
        .containsExactly(inFolder, named);
    assertThatThrownBy(() -> Conventions.bindings(project, List.of("gone.xjb")))
        .hasMessage("bindings: gone.xjb does not exist");
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme, src/main/xsd/orders.xsd, com.acme.orders",
    "com.acme-corp, classpath:camt.053.001.02.xsd, com.acmecorp.camt05300102",
    "org.3m.default, xsd/Import.xsd, org._3m._default._import"
  })
  void derivesALegalPackageName(String groupId, String xsd, String expected) {
    assertThat(Conventions.packageName(groupId, xsd)).isEqualTo(expected);
  }

  private Path touch(String name) throws IOException {
    Path file = project.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.createFile(file);
  }
}
