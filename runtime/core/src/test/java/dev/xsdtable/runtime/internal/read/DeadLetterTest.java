package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeadLetterTest {
  private static final Reading FEED =
      Reading.of("urn:x", Reading.FEED, settings -> settings.provenance(true), "feed/r");
  private static final String XML =
      """
      <x:feed xmlns:x="urn:x"><x:r/>
      <x:r>
      <x:n>4,50</x:n></x:r></x:feed>
      """;

  private final List<DeadLetter> letters = FEED.readOnce(MemoryFile.of(XML)).rejects();

  @Test
  void aLetterIsOneLineOfJson() {
    DeadLetter letter =
        new DeadLetter("r", "é.xml", 3, "r/n", "bad", "<r>\n\1</r>", "<f>", "</f>", 2);
    String line = new String(DeadLetterFormat.write(letter), UTF_8);

    assertThat(line)
        .isEqualTo(
            """
            {"version":1,"table":"r","file":"é.xml","line":3,"path":"r/n","error":"bad",\
            "xml":"<r>\\n\\u0001</r>","before":"<f>","after":"</f>","start_line":2}
            """);
    assertThat(DeadLetterFormat.read(line, "here")).isEqualTo(letter);
  }

  @Test
  void aMendedLetterLoadsWithItsOriginalFileAndLine() {
    assertThat(FEED.reload(letters, text -> text.replace(">4,50<", ">4<")).rows())
        .containsExactly("{'n':4,'_file':'f.xml','_line':2,'_loaded_at':'2024-03-01T12:00:00Z'}");
  }

  @Test
  void aLetterThatIsNotMendedComesBackTheSame() {
    assertThat(FEED.reload(letters, text -> text).rejects()).hasSize(1).isEqualTo(letters);
  }

  @Test
  void aLetterThatIsMendedBadlyIsNotLost() {
    assertThat(FEED.reload(letters, text -> text.replace("x:r>", "x:row>")).errors())
        .containsExactly("f.xml:2: the letter holds no row feed/r");
    assertThat(FEED.reload(letters, text -> text.replace("</x:r>", "")).errors())
        .singleElement()
        .asString()
        .startsWith("f.xml:2: <x:r> is not closed");
  }

  @Test
  void aLineThatCannotBeUsedFailsTheFile() {
    assertThat(FEED.reload(letters, s -> s.replace("\"version\":1", "\"version\":2")).failure())
        .isEqualTo("f.xml:1: this dead letter has version 2; use a newer xsdtable");
    assertThat(FEED.reload(letters, s -> s.replace("\"table\":\"r\"", "\"table\":\"q\"")).failure())
        .isEqualTo("f.xml:1: this dead letter is for the table q, but the load has only r");
    assertThat(FEED.reload(letters, s -> "\n" + s.substring(0, 40)).failure())
        .startsWith("f.xml:2: not a dead letter: ");
  }

  @Test
  void aRowThatADestinationRefusesGetsItsOwnTextAndLine() {
    List<ChunkRows> parts = new ArrayList<>();
    try (XmlFileConverter converter = FEED.converter(ReadSettings.of(1))) {
      converter.convert(MemoryFile.of(XML.replace("4,50", "4")), parts::add);
    }
    String before = "<x:feed xmlns:x=\"urn:x\">";

    assertThat(parts.get(0).tables().get(0).rows().reject(1, "no"))
        .isEqualTo(
            new DeadLetter(
                "r", "f.xml", 2, "", "no", "<x:r>\n<x:n>4</x:n></x:r>", before, "</x:feed>"));
    assertThat(parts.get(0).tables().get(0).rows().reject(0, "no"))
        .isEqualTo(new DeadLetter("r", "f.xml", 1, "", "no", "<x:r/>", before, "</x:feed>"));
  }
}
