package dev.xsdtable.maven.internal.pack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoaderJarTest {
  private static final String MAIN = LoaderJarTest.class.getName();
  private static final String MAIN_FILE = MAIN.replace('.', '/') + ".class";
  private static final String LOGGER = "META-INF/services/org.slf4j.spi.SLF4JServiceProvider";

  @TempDir Path folder;
  private final List<Library> libraries = new ArrayList<>();

  @BeforeEach
  void compile() throws IOException {
    Path file = folder.resolve("classes").resolve(MAIN_FILE);
    Files.createDirectories(file.getParent());
    try (InputStream in = LoaderJarTest.class.getResourceAsStream("/" + MAIN_FILE)) {
      Files.copy(in, file);
    }
  }

  @Test
  void servicesAreMergedSignaturesDroppedAndEveryLicenceKept() throws IOException {
    library(
        "a",
        Map.of(
            "META-INF/services/x.Codec", "a.Codec",
            "META-INF/MANIFEST.MF", "Main-Class: a.Main\n",
            "META-INF/A.SF", "",
            "META-INF/A.RSA", "",
            "META-INF/LICENSE", "MIT",
            "META-INF/Acme-NOTICE.md", "by Acme",
            "a/license.txt", "read by the library"));
    library("b", Map.of("META-INF/services/x.Codec", "b.Codec", "META-INF/LICENSE", "BSD"));

    Map<String, String> jar = entries(pack(MAIN));

    assertThat(jar.get("META-INF/services/x.Codec").lines()).containsExactly("a.Codec", "b.Codec");
    assertThat(jar.get("META-INF/MANIFEST.MF"))
        .contains(
            "Main-Class: " + MAIN, "Implementation-Title: shop", "Implementation-Version: 1.2");
    assertThat(jar)
        .doesNotContainKeys("META-INF/A.SF", "META-INF/A.RSA", "META-INF/LICENSE")
        .containsEntry("META-INF/licenses/acme/a/META-INF/LICENSE", "MIT")
        .containsEntry("META-INF/licenses/acme/a/META-INF/Acme-NOTICE.md", "by Acme")
        .containsEntry("META-INF/licenses/acme/b/META-INF/LICENSE", "BSD")
        .containsEntry("META-INF/licenses/libraries.txt", "acme/a\nacme/b\n")
        .containsEntry("a/license.txt", "read by the library");
  }

  @Test
  void theTimeOfABuildLeavesNoTrace() throws IOException {
    library("a", Map.of("META-INF/services/x.Codec", "a.Codec"));
    byte[] first = Files.readAllBytes(pack(MAIN));

    Files.setLastModifiedTime(
        folder.resolve("classes").resolve(MAIN_FILE), FileTime.fromMillis(1_000_000_000_000L));

    assertThat(pack(MAIN)).hasBinaryContent(first);
  }

  @Test
  void logsGoNowhereUnlessALibraryTakesThem() throws IOException {
    assertThat(entries(pack(MAIN)).get(LOGGER)).contains("NOP");

    library("a", Map.of(LOGGER, "a.Logger"));

    assertThat(entries(pack(MAIN)).get(LOGGER).lines()).containsExactly("a.Logger");
  }

  @Test
  void aMainClassThatIsNotThereIsRefused() {
    assertThatThrownBy(() -> pack("com.acme.Mian"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("have a class com.acme.Mian");
    assertThat(folder.resolve("out")).isEmptyDirectory();
  }

  private Path pack(String mainClass) throws IOException {
    Path jar = folder.resolve("out/loader.jar");
    new LoaderJar(folder.resolve("classes"), libraries, mainClass)
        .versioned("shop", "1.2")
        .write(jar);
    return jar;
  }

  private void library(String name, Map<String, String> files) throws IOException {
    Path jar = folder.resolve(name + ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (Map.Entry<String, String> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue().getBytes(UTF_8));
      }
    }
    libraries.add(new Library("acme/" + name, jar));
  }

  private static Map<String, String> entries(Path jar) throws IOException {
    Map<String, String> entries = new TreeMap<>();
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(jar))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        entries.put(entry.getName(), new String(in.readAllBytes(), UTF_8));
      }
    }
    return entries;
  }
}
