package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.files.InputFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileRangeTest {
  private static final Reading BANK =
      Reading.of("", ContextTest.BANK, s -> s.provenance(true), "e doc/hdr/id doc/stmt/acct");

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        \uFEFF<?xml version="1.0"?><!DOCTYPE doc [<!ENTITY a "é">]>\r
        <doc><hdr><id>&a;</id></hdr><stmt><acct>1</acct><e>1</e>\r
        <!-- <e>0</e> --><e>x</e><other/><e>&</e></stmt><stmt><e>4</e></stmt></doc>
        <?xml version="1.0"?><doc><stmt><acct>2</acct><e>5</e> é </stmt></doc>
        """,
        "<env><doc><stmt><e>1</e><e>2</e><e>3</e></stmt></doc></env><!-- no rows here -->",
        "<doc><stmt><e>1</e><e>2</e><e>3</e></stmt>\n<hdr><id>late</id></hdr></doc>"
      })
  void thePiecesGiveWhatTheFileGives(String xml) {
    assertThat(BANK.readInRanges(xml, BANK.readOnce(MemoryFile.of(xml)))).isGreaterThan(2);
  }

  @Test
  void aFileThatCannotBeSplitIsOnePiece() {
    String xml = "<doc><stmt>" + "<e>1</e>".repeat(20) + "</stmt></doc>";
    List<InputFile> files =
        List.of(
            MemoryFile.of(xml.getBytes(UTF_16)),
            MemoryFile.of(xml.replace("</doc>", "")),
            MemoryFile.of(xml.replace("e>", "x>")),
            MemoryFile.of("<!DOCTYPE doc [<!ENTITY r '<e/>'>]>" + xml));

    try (XmlFileConverter converter =
        BANK.converter(new ReadSettings(1, null, Reading.CLOCK, 16))) {
      for (InputFile file : files) {
        assertThat(converter.split(file, 16)).containsExactly(FileRange.whole(file.size()));
      }
    }
  }
}
