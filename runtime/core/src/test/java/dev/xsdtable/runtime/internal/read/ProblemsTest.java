package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemsTest {
  private static final Reading FEED =
      Reading.of(
          """
          <element name="feed"><complexType><sequence>
            <element name="day" type="string" minOccurs="0"/>
            <element name="r" type="string" maxOccurs="unbounded"/>
          </sequence></complexType></element>
          """,
          "feed/r feed/day");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                                   | malformed-file  | 0 | 0
          <feed>~ </food>                      | malformed-file  | 2 | 2
          <feed>~<r><t>é</t></r></feed>        | wrong-encoding  | 2 | 7
          ~<html/>                             | wrong-root      | 2 | 1
          <feed>~  <r xmlns='urn:y'/></feed>   | wrong-namespace | 2 | 3
          <feed><r/>~<day>1</day></feed>       | late-context    | 2 | 1
          """)
  void aFileFailsWithARuleAndAPlace(String text, String rule, long line, long column) {
    assertThat(problem(text.replace('~', '\n'), Memory.HEAP))
        .extracting(Problem::rule, Problem::file, Problem::line, Problem::column)
        .containsExactly(rule, "f.xml", line, column);
  }

  @Test
  void theLimitOnOneRecordFollowsTheLoadsMemory() {
    String xml = "<feed><r>" + "x".repeat(3 << 19) + "</r></feed>";
    Problem problem = problem(xml, new Memory(16 << 20));
    assertThat(problem.rule()).isEqualTo("past-limit");
    assertThat(problem.message()).contains("limit of 1 MiB", "the load's memory");

    ReadSettings more = new ReadSettings(1, null, Reading.CLOCK, new Memory(32 << 20));
    assertThat(FEED.read(MemoryFile.of(xml), more).rows()).hasSize(1);
  }

  private static Problem problem(String text, Memory memory) {
    try (FileConverter converter =
        FEED.converter(new ReadSettings(1, null, Reading.CLOCK, memory))) {
      return catchThrowableOfType(
              FileFailedException.class,
              () -> converter.convert(MemoryFile.of(text.getBytes(ISO_8859_1)), rows -> {}))
          .problem();
    }
  }
}
