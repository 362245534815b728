package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.runtime.internal.xml.Dtd;
import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --dtd}. */
class DtdTest {
  private static final Reading STRICT = Reading.of(Reading.FEED, "feed/r");

  @TempDir Path dir;

  private Path write(String name, String text) throws IOException {
    Path file = dir.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private Reading with(String dtd) throws IOException {
    return STRICT.with(Dtd.read(write("dtd/feed.dtd", dtd)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "<!DOCTYPE feed>",
        "<!DOCTYPE feed SYSTEM 'other.dtd'>",
        "<?xml version='1.1'?><!DOCTYPE feed PUBLIC '-//Shop//Feed'\n'feed.dtd' [ ]>",
        "<!DOCTYPE feed [<!ENTITY % latin SYSTEM 'latin.ent'> %latin;]>",
        "<!DOCTYPE feed [<!ENTITY % latin PUBLIC '-//Latin'\n\"latin.ent\"> %latin;]>"
      })
  void standsInForWhateverADocumentNames(String prolog) throws IOException {
    String xml = prolog + "<feed><r id='&ouml;'/><r><t>J&ouml;rg</t></r><r id='3'/></feed>";
    Reading reading = with("<!ENTITY ouml '&#246;'>");

    Outcome outcome = reading.read(xml);

    assertThat(STRICT.read(xml).toString()).contains("--dtd FILE");
    assertThat(outcome.rows()).containsExactly("{'id':'ö'}", "{'t':'Jörg'}", "{'id':'3'}");
    assertThat(outcome.notes()).isEmpty();
    assertThat(reading.readInRanges(xml, outcome)).isGreaterThan(2);
  }

  @Test
  void defaultsApplyAndADocumentsOwnDeclarationsComeFirst() throws IOException {
    Reading reading = with("<!ENTITY a 'dtd'><!ENTITY b 'dtd'><!ATTLIST r id CDATA 'none'>");

    assertThat(
            reading
                .read("<!DOCTYPE feed [<!ENTITY a 'own'>]><feed><r><t>&a; &b;</t></r></feed>")
                .rows())
        .containsExactly("{'t':'own dtd','id':'none'}");
  }

  @Test
  void anEntityMayHoldRows() throws IOException {
    assertThat(with("<!ENTITY two '<r id=\"1\"/><r id=\"2\"/>'>").read("<feed>&two;</feed>").rows())
        .containsExactly("{'id':'1'}", "{'id':'2'}");
  }

  @Test
  void itsEntitiesComeBeforeHtmls() throws IOException {
    Outcome outcome =
        with("<!ENTITY copy 'mine'>").repairing().read("<feed><r id='&copy;&reg;&'/></feed>");

    assertThat(outcome.rows()).containsExactly("{'id':'mine®&'}");
    assertThat(outcome.notes())
        .containsExactly("REPAIRED bare-ampersand=1@1:25", "REPAIRED html-entity=1@1:20");
  }

  @Test
  void aFaultKeepsItsPlaceAndItsLetterReloads() throws IOException {
    String xml = "<!DOCTYPE feed\nSYSTEM 'a.dtd'><feed>\n<r><t>&a;&a;&b;</t></r></feed>";

    Outcome outcome = with("<!ENTITY a 'two\nlines'>").read(xml);

    assertThat(outcome.errors())
        .containsExactly(
            "f.xml:3: r: not well-formed at column 15: the entity &b; is not declared in the file, or in the DTD that --dtd names");
    assertThat(
            with("<!ENTITY a '1'><!ENTITY b '2'>").reload(outcome.rejects(), same -> same).rows())
        .containsExactly("{'t':'112'}");
  }

  @Test
  void modulesInOrBelowItsFolderAreRead() throws IOException {
    write("dtd/sets/latin 1.ent", "<!ENTITY % more SYSTEM '../more.ent'>%more;");
    write(
        "dtd/more.ent",
        "<!ENTITY % on 'INCLUDE'><![%on;[<!ENTITY a 'ä'>]]><![IGNORE[<!ENTITY b 'x'>]]>");
    Reading reading =
        with("<!ENTITY % latin SYSTEM 'sets/latin 1.ent'>%latin;<!ENTITY b '&a;&a;'>");

    assertThat(reading.read("<feed><r id='&b;'/></feed>").rows()).containsExactly("{'id':'ää'}");
  }

  @Test
  void nothingOutsideItsFolderIs() throws IOException {
    Path outside = write("outside.ent", "<!ENTITY a 'secret'>");
    Files.createSymbolicLink(
        Files.createDirectory(dir.resolve("dtd")).resolve("link.ent"), outside);

    for (String name :
        List.of(
            "../outside.ent",
            outside.toUri().toString(),
            "link.ent",
            "jar:" + outside.toUri() + "!/a")) {
      assertThatThrownBy(() -> with("<!ENTITY % e SYSTEM '" + name + "'>%e;"))
          .isInstanceOf(UsageException.class)
          .hasMessageContaining("only files in or below its own folder are opened");
    }
  }

  @Test
  void aFileThatADocumentNamesIsNeverOpenedEvenInThatFolder() throws IOException {
    String entities = "'" + write("dtd/a.ent", "<!ENTITY a 'secret'>").toUri() + "'";
    String text = "'" + write("dtd/a.txt", "secret").toUri() + "'";
    Reading reading = with("<!ENTITY b SYSTEM 'a.txt'>").repairing();

    for (String doctype :
        List.of(
            "SYSTEM " + entities,
            "[<!ENTITY % e SYSTEM " + entities + ">%e;]",
            "[<!ENTITY a SYSTEM " + text + ">]",
            "[<!ENTITY a '&b;'>]")) {
      Outcome outcome =
          reading.read("<!DOCTYPE feed " + doctype + "><feed><r><t>&a;</t></r></feed>");

      assertThat(outcome.rows()).isEmpty();
      assertThat(outcome.errors()).singleElement().asString().doesNotContain("secret");
    }
  }

  @Test
  void aDocumentMayRepeatAParameterEntityButNotChangeIt() throws IOException {
    write("dtd/a.ent", "<!ENTITY a 'ä'>");
    String declarations = "<!ENTITY % on 'INCLUDE'><!ENTITY % set PUBLIC '-//A' 'a.ent'>%set;";
    String xml = "<!DOCTYPE feed [" + declarations + "]><feed><r id='&a;'/></feed>";
    Reading reading = with(declarations);

    assertThat(reading.read(xml).rows()).containsExactly("{'id':'ä'}");
    assertThat(reading.read(xml.replace("INCLUDE", "IGNORE")).failure())
        .contains("changes the DTD's parameter entity %on;");
    assertThat(reading.read(xml.replace("a.ent", "b.ent")).failure())
        .contains("changes the DTD's parameter entity %set;");
  }

  @Test
  void theLimitOnExpansionHolds() throws IOException {
    StringBuilder dtd = new StringBuilder("<!ENTITY e0 '" + "x".repeat(1000) + "'>");
    for (int i = 1; i < 10; i++) {
      dtd.append("<!ENTITY e" + i + " '" + ("&e" + (i - 1) + ";").repeat(10) + "'>");
    }

    assertThat(
            with(dtd.toString())
                .readOnce(MemoryFile.of("<feed><r><t>&e9;</t></r></feed>"))
                .failure())
        .contains("10,000,000 characters");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <!ENTITY a b>                          | not a well-formed DTD at feed.dtd:1:13
          <schema/>                              | not a well-formed DTD at feed.dtd:1:
          <!ENTITY % e SYSTEM 'gone.ent'>%e;     | it names "gone.ent", and there is no such file
          <?xml version='1.0' encoding='none'?>  | it declares an unknown encoding
          """)
  void aDtdThatCannotBeUsedIsRefused(String dtd, String message) {
    assertThatThrownBy(() -> with(dtd))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith("--dtd ")
        .hasMessageContaining(message);
  }
}
