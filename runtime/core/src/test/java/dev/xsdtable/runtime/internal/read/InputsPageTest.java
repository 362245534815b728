package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.row.value.ValueEncoder;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the command line to the manual's page on inputs. */
class InputsPageTest {
  private static final Path PAGE = Path.of("../../docs/inputs.md");

  @TempDir Path folder;
  private Path file;
  private List<Object> load;

  @BeforeEach
  void writeXsd() throws IOException {
    file = folder.resolve("f.xml");
    Path xsd =
        Files.writeString(
            folder.resolve("feed.xsd"),
            "<schema xmlns='http://www.w3.org/2001/XMLSchema'>" + Reading.FEED + "</schema>");
    load = List.of("--xsd", xsd, "--row", "feed/r");
  }

  @Test
  void theExamplesGiveTheirRows() throws IOException {
    List<MatchResult> examples = find("```xml\n([^`]*)```\n```json\n([^`]*)```");

    assertThat(examples).hasSize(2);
    for (MatchResult example : examples) {
      assertThat(load(example.group(1), "--to", "-").exits(0).out()).isEqualTo(example.group(2));
    }
  }

  @Test
  void theBrokenFilesGiveTheirMessages() throws IOException {
    List<MatchResult> examples = find("(?m)^\\| (?:`(.*)`|nothing) \\| `(f\\.xml.*)` \\|$");

    assertThat(examples).hasSizeGreaterThan(5);
    for (MatchResult example : examples) {
      String err =
          load(example.group(1) == null ? "" : example.group(1), "--to", "-").exits(1).err();
      assertThat(err.replace(file.toString(), "f.xml")).startsWith(example.group(2));
    }
  }

  @Test
  void theLimitsAreThoseInForce() throws IOException {
    assertThat(find("(?m)^\\| [^|]* \\| ([\\d,]+)\\b[^|]* \\| [Tt]he (file|record)"))
        .map(limit -> limit.group(1))
        .isEqualTo(
            Stream.of(
                    XmlLimits.MAX_RECORD_BYTES >> 20,
                    XmlLimits.MAX_DEPTH,
                    XmlLimits.MAX_ATTRIBUTES,
                    ValueEncoder.MAX_NUMBER_LENGTH,
                    XmlLimits.MAX_DOCTYPE_BYTES >> 20,
                    XmlLimits.MAX_EXPANSION,
                    XmlLimits.MAX_ENTITY_DEPTH)
                .map(limit -> String.format(Locale.ROOT, "%,d", limit))
                .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"<r id=\"a\"b\"/></feed>", "<r id=\"2\""})
  void aBrokenFileIsNotRememberedAndItsRetryDoublesNothing(String rest) throws IOException {
    Path out = folder.resolve("out");
    Object[] options = {"--to", "ndjson:" + out, "--bookmarks", folder.resolve("marks")};

    assertThat(load("<feed><r id='1'/>" + rest, options).exits(1).err())
        .containsPattern("f.xml:1(:18:|: r: not well-formed at column 2\\d)");
    load("<feed><r id='1'/>" + rest, options).exits(1);
    load("<feed><r id='1'/><r id='2'/></feed>", options).exits(0);

    List<String> rows = new ArrayList<>();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path part : files.filter(path -> path.toString().endsWith(".ndjson")).toList()) {
        rows.addAll(Files.readAllLines(part));
      }
    }
    assertThat(rows).containsExactly("{\"id\":\"1\"}", "{\"id\":\"2\"}");
  }

  private LoadOutput load(String xml, Object... options) throws IOException {
    return LoadOutput.run(load, List.of(options), Files.writeString(file, xml));
  }

  private static List<MatchResult> find(String regex) throws IOException {
    return Pattern.compile(regex).matcher(Files.readString(PAGE)).results().toList();
  }
}
