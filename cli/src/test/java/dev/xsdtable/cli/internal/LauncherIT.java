package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.xsdtable.runtime.internal.command.Run;
import dev.xsdtable.testing.LocalCloud;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@code bin/xsdtable} as the build leaves it, installed in a path with spaces. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  private static final Path BUILT = Path.of("target/xsdtable").toAbsolutePath();
  private static final String LOAD =
      "xsdtable load --xsd \"$APP/lib/warm-up.xsd\" --row Order --to - \"$APP/lib/warm-up.xml\"";
  private static final int FIRST_ARCHIVES = Runtime.version().feature() >= 25 ? 2 : 1;

  @TempDir Path dir;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void install() throws Exception {
    assumeTrue(Files.isDirectory(BUILT), "the launcher is not built with -Dshade.skip");
    environment.put("APP", dir.resolve("my tools").toString());
    environment.put("BUILT", BUILT.toString());
    environment.put("HOME", dir.toString());
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("PATH", dir.resolve("links") + File.pathSeparator + System.getenv("PATH"));
    environment.put("XSDTABLE_CACHE", "none");
    shell(
            """
            cp -R "$BUILT" "$APP" && mkdir links && ln -s "$APP/bin/xsdtable" first &&
            ln -s ../first links/xsdtable
            """)
        .exits(0);
  }

  @Test
  void itRunsThroughLinksAndPassesOnArgumentsInputAndStatus() throws Exception {
    String script =
        """
        cp "$APP/lib/warm-up.xsd" 'an * xsd'
        echo '<Order xmlns="urn:warm-up" id="x"/>' |
          xsdtable load --xsd 'an * xsd' --row Order --to - -
        """;

    assertThat(shell(script).exits(1).err()).contains("@id: \"x\" is not");
    assertThat(dir.resolve(".cache")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "JAVA_OPTS=-XX:+UseG1GC",
        "JDK_JAVA_OPTIONS=-XX:+UseParallelGC",
        "JAVA_OPTS=-Xmx24m"
      })
  void theUsersOwnOptionsWinWithoutAWarning(String variable) throws Exception {
    Run load = shell(variable + " " + LOAD).exits(0);

    assertThat(load.lines()).hasSize(2);
    assertThat(load.err()).doesNotContain("warning");
  }

  @Test
  void itSaysWhichJavaIsNeeded() throws Exception {
    environment.put("JAVA_HOME", dir.resolve("old").toString());
    assertThat(shell("xsdtable").exits(2).err()).contains("Java 17 or later", "has no bin/java");

    Path old = Files.createDirectories(dir.resolve("old/bin")).resolve("java");
    Files.writeString(old, "#!/bin/sh\necho 'openjdk version \"1.8.0_402\"' >&2\n");
    assertThat(old.toFile().setExecutable(true)).isTrue();
    assertThat(shell("xsdtable").exits(2).err()).contains("Java 17 or later", "is Java 8");
  }

  @Test
  @Timeout(60)
  void java25GetsItsAheadOfTimeCacheUnlessTheUserHasOptions() throws Exception {
    Path java = Files.createDirectories(dir.resolve("new/bin")).resolve("java");
    Files.writeString(
        java,
        """
        #!/bin/sh
        case $1 in
          -version) echo 'openjdk version "25.0.1"' >&2 ;;
          -XX:AOTCacheOutput=*) touch "${1#*=}" ;;
          -Xshare:dump) touch "${3#*=}" ;;
          *) echo "${1%%=*}" ;;
        esac
        """);
    assertThat(java.toFile().setExecutable(true)).isTrue();
    environment.put("JAVA_HOME", dir.resolve("new").toString());
    environment.remove("XSDTABLE_CACHE");
    shell(LOAD).exits(0);
    awaitArchives(dir.resolve(".cache/xsdtable"), 2);

    assertThat(shell(LOAD).lines()).containsExactly("-XX:AOTCache");
    assertThat(shell("JAVA_OPTS=-Xmx1g " + LOAD).lines()).containsExactly("-XX:SharedArchiveFile");
  }

  @Test
  void bashCompletesCommandsAndFlags() throws Exception {
    String script =
        """
        source "$APP/completion/xsdtable.bash"
        offer() {
          COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
          _complete_xsdtable
          echo "${COMPREPLY[@]}"
        }
        offer xsdtable lo
        offer xsdtable load --dead
        """;

    assertThat(shell(script).exits(0).lines()).containsExactly("load", "--dead-letter");
  }

  @Test
  void theZipHoldsTheFolder() throws IOException {
    try (ZipFile zip = new ZipFile("target/xsdtable.zip")) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .contains(
              "xsdtable/bin/xsdtable",
              "xsdtable/bin/xsdtable.cmd",
              "xsdtable/completion/xsdtable.bash",
              "xsdtable/completion/feed.schema.json",
              "xsdtable/lib/xsdtable.jar");
    }
  }

  @Test
  @Tag("slow")
  void aCacheThatCannotBeWrittenGoesUnnoticed() throws Exception {
    environment.put("XSDTABLE_CACHE", Files.createFile(dir.resolve("a file")) + "/cache");

    Run load = shell(LOAD).exits(0);

    assertThat(load.lines()).hasSize(2);
    assertThat(load.err()).startsWith("1 file loaded");
  }

  @Test
  @Tag("slow")
  @Timeout(180)
  void theFirstRunLeavesAnArchiveAndADamagedOneDoesNoHarm() throws Exception {
    useArchives();
    Run first = shell(LOAD).exits(0);
    List<Path> archives = awaitArchives(dir.resolve(".cache/xsdtable"), FIRST_ARCHIVES);

    Run second = shell("JAVA_OPTS=-Xlog:class+load:file=classes.log " + LOAD).exits(0);
    assertThat(second.out()).isEqualTo(first.out());
    assertThat(dir.resolve("classes.log"))
        .content()
        .contains("dev.xsdtable.cli.Main source: shared objects file");

    for (Path archive : archives) {
      Files.delete(archive);
      Files.writeString(archive, "not an archive");
    }
    Run third = shell(LOAD).exits(0);
    assertThat(third.out()).isEqualTo(first.out());
    assertThat(third.err()).startsWith("1 file loaded");
  }

  @Test
  @Tag("slow")
  @Timeout(180)
  void aLoadIntoBigQueryLeavesAnArchiveOfTheClientsClasses() throws Exception {
    useArchives();
    Path cache = dir.resolve(".cache/xsdtable");
    shell("xsdtable --version | cat").exits(0);
    assertThat(cache)
        .as("the pipe ends before the archive is made")
        .isDirectoryNotContaining("glob:**.jsa");
    awaitArchives(cache, FIRST_ARCHIVES);
    try (LocalCloud cloud = LocalCloud.start()) {
      cloud.createDataset("p:d");
      String load = LOAD.replace("--to -", String.join(" ", cloud.loaderArguments("--to", "p:d")));
      shell(load).exits(0);
      awaitArchives(cache, FIRST_ARCHIVES + 1);

      shell("JAVA_OPTS=-Xlog:class+load:file=classes.log " + load).exits(0);
    }

    assertThat(dir.resolve("classes.log"))
        .content()
        .contains("AppendRowsResponse source: shared objects file");
  }

  private void useArchives() throws Exception {
    // From a path with spaces, Java 17 archives only its own classes.
    shell("mv \"$APP\" plain && ln -sf \"$PWD/plain/bin/xsdtable\" first").exits(0);
    environment.put("APP", dir.resolve("plain").toString());
    environment.remove("XSDTABLE_CACHE");
  }

  /** Waits until so many archives are all that the cache holds. */
  private static List<Path> awaitArchives(Path cache, int count) throws Exception {
    while (true) {
      if (Files.isDirectory(cache)) {
        try (Stream<Path> listing = Files.list(cache)) {
          List<Path> files = listing.toList();
          if (files.size() == count
              && files.stream().allMatch(file -> file.toString().endsWith(".jsa"))) {
            return files;
          }
        }
      }
      Thread.sleep(100);
    }
  }

  private Run shell(String script) throws Exception {
    Path out = dir.resolve("out.txt");
    Path err = dir.resolve("err.txt");
    ProcessBuilder bash =
        new ProcessBuilder("bash", "-c", script)
            .directory(dir.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    bash.environment().clear();
    bash.environment().putAll(environment);
    int status = bash.start().waitFor();
    return new Run(status, Files.readString(out), Files.readString(err));
  }
}
