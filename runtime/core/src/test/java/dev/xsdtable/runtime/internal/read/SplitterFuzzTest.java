package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.xsdtable.runtime.internal.fuzz.FuzzTarget;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Any file reads alike wherever it is cut. Any content of a feed also reads as in the JDK's parse
 * of the whole: it gives the same rows, or both find it broken.
 */
public class SplitterFuzzTest extends FuzzTarget {
  @Override
  protected void check(byte[] input) {
    int hash = Arrays.hashCode(input) >>> 1;
    String text = new String(input, UTF_8);
    if (!text.startsWith(" ")) {
      readWholeAndCut(input, hash);
      return;
    }
    String xml = "<feed>" + text + "</feed>";
    Outcome outcome = readWholeAndCut(xml.getBytes(UTF_8), hash);
    List<String> expected = TwoReadings.plainRows(xml);
    if (expected != null) {
      assertNull(outcome.failure(), xml);
      assertEquals(List.of(), outcome.rejects(), xml);
      assertEquals(expected, outcome.rows(), xml);
    } else if (!text.contains("</feed")) { // Documents may stand end to end.
      assertTrue(outcome.failure() != null || !outcome.rejects().isEmpty(), xml);
    }
  }

  private static Outcome readWholeAndCut(byte[] file, int hash) {
    Outcome whole = TwoReadings.read(MemoryFile.of(file), 1 << 13);
    int chunkBytes = 1 + hash % (file.length + 1);
    assertEquals(
        whole,
        TwoReadings.read(new MemoryFile(file, 1 + hash % 7), chunkBytes),
        () -> "in chunks of " + chunkBytes + " bytes: " + new String(file, UTF_8));
    return whole;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<feed><!--é><r/ >\0y--></feed>|f.xml:1:18: not well-formed: Illegal character (NULL",
        "<feed a='1/> <r/></feed>|f.xml:1:1: not well-formed: a quote in this tag is not closed"
      })
  void aFaultHasOnePlaceWhereverTheFileIsCut(String xml, String failure) {
    assertThat(Reading.of(Reading.FEED, "feed/r").read(xml).failure()).startsWith(failure);
  }

  /** One that starts with a space is the content of a feed; any other is a file. */
  @Override
  protected List<String> seeds() {
    return List.of(
        " <r id='1'/><r id=\"2\" a='/>' b=\"'\">é&amp;&#x1F600;</r>",
        " <r>\r\n <t>a</t>\r\n <rr/><ar>r</ar>\r\n</r\n><total>1&lt;<![CDATA[<r/>]]></total><r/>",
        " <r><r><r/></r><t a='>'>x > y</t></r><!-- <r/> --><?p <r>?><r/>",
        " <r><!-- </r> --><![CDATA[<r>]]]]><?p </r>?></r>",
        " <r xmlns:p='u' p:a='1'><p:t/></r><r xmlns=''/><q:t xmlns:q='v'/>",
        " <r><t>A & B</t></r><r><t></r><r id='3'/>",
        "<?xml version='1.0' encoding='UTF-8'?>\n<feed><r/></feed><?xml version='1.0'?><r id='3'/>",
        "\uFEFF<!-- c --><feed xmlns:p='u'><r p:a='1'/>\n<r>é</r></feed>\n",
        "<!DOCTYPE feed [<!ENTITY e '<r>x</r>'><!ENTITY t 'a]>'><!ATTLIST r id CDATA '0'>]>"
            + "<feed>&e;<r>&t;</r></feed>");
  }

  @Override
  protected int shortSearch() {
    return 10_000;
  }
}
