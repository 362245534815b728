package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.command.Terminal;
import dev.xsdtable.runtime.internal.command.XsdLoadCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A record on either side of the limit leaves a small heap whole. */
class SmallHeapIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"8000000, 0, 1 row", "9000000, 1, past the limit of 8 MiB"})
  void aLargeRecordLoadsOrIsRefused(int length, int status, String message)
      throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("feed.xsd"),
        "<schema xmlns='http://www.w3.org/2001/XMLSchema'>" + Reading.FEED + "</schema>");
    Files.writeString(folder.resolve("f.xml"), "<r><t>€" + "x".repeat(length) + "</t></r>");
    Path err = folder.resolve("err");

    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseG1GC",
                "-cp",
                System.getProperty("java.class.path"),
                Loader.class.getName(),
                folder.resolve("feed.xsd").toString(),
                folder.resolve("f.xml").toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(err.toFile())
            .start();

    assertThat(process.waitFor()).as(Files.readString(err)).isEqualTo(status);
    assertThat(err).content().contains(message);
  }

  /** Loads a file by an XSD, to standard output. */
  static final class Loader {
    private Loader() {}

    public static void main(String[] args) {
      String[] call = {"--row", "feed/r", "--to", "-", "--xsd", args[0], args[1]};
      System.exit(new XsdLoadCommand().execute(Terminal.system(), call));
    }
  }
}
