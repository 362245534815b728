package dev.xsdtable.maven;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.AbstractLoader;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A parallel build. One module takes an XSD full of name collisions from a jar; the other has a
 * catalog, a binding file and most settings. Both compile with warnings as errors.
 */
class ModulesIT {
  private static Project project;
  private static String log;

  @BeforeAll
  static void build(@TempDir Path folder) throws Exception {
    project = Project.named("modules", folder);
    log = project.build("-T2", "package");
  }

  @Test
  void isSafeInParallel() {
    assertThat(log).contains("MultiThreadedBuilder").doesNotContainIgnoringCase("thread-safe");
  }

  @Test
  void theSettingsShapeTheTable() {
    assertThat(project.file("settings/target/classes/com/acme/feed/Reading.class")).exists();
    assertThat(project.file("settings/target/bigquery/readings.sql"))
        .content()
        .containsPattern("Serial`? STRING")
        .containsPattern("Level`? NUMERIC")
        .containsPattern("PARTITION BY .*Taken.*MONTH")
        .containsPattern("CLUSTER BY `?Serial`?, `?Level")
        .doesNotContain("NOT NULL", "Debug");
  }

  @Test
  void theSettingsReachTheLoader() throws Exception {
    URL[] jar = {project.file("settings/target/settings-1.jar").toUri().toURL()};
    ByteArrayOutputStream rows = new ByteArrayOutputStream();
    try (URLClassLoader classes = new URLClassLoader(jar, getClass().getClassLoader())) {
      var loader =
          (AbstractLoader)
              classes.loadClass("com.acme.feed.bigquery.Loader").getMethod("create").invoke(null);
      String sample = project.file("settings/sample.xml").toString();

      assertThat(
              loader.execute(new PrintStream(rows, true, UTF_8), System.err, "--to", "-", sample))
          .isZero();
    }
    assertThat(rows.toString(UTF_8))
        .contains(
            "\"2026-01-15T11:00:00", "\"Serial\":\"007\"", "\"amount\":40", "\"a_unit\":\"l/s\"")
        .contains("\"weir\"", "\"_line\"", "\"_unknown\"", "Battery");
  }

  @Test
  void anotherMachineBuildsTheSameBytes(@TempDir Path folder) throws Exception {
    Project other =
        Project.named("modules", folder.resolve("another place"))
            .withJvmOptions(
                "-Duser.language=de -Duser.timezone=Asia/Tokyo -Dfile.encoding=ISO-8859-1");

    other.build("package");

    for (String path :
        List.of(
            "collisions/target/collisions-1.jar",
            "collisions/target/generated-sources/xsdtable/com/acme/books/Book.java",
            "collisions/target/bigquery/book.md",
            "settings/target/settings-1.jar",
            "settings/target/generated-sources/xsdtable/com/acme/feed/bigquery/ReadingsTable.java",
            "settings/target/bigquery/readings.json",
            "settings/target/bigquery/readings.sql")) {
      assertThat(other.file(path)).hasSameBinaryContentAs(project.file(path));
    }
  }
}
