package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Kinds of input on which users of other XML loaders have reported trouble. */
class ReportedInputsTest extends Workbench {
  private List<String> load(String records, String... flags) throws IOException {
    return command(records, flags).exits(0).out().replace('"', '\'').lines().toList();
  }

  private Cli command(String records, String... flags) throws IOException {
    Path file =
        write(
            "a.xml",
            "<feed xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>" + records + "</feed>");
    return Cli.run("load", "--to", "-", "--row", "r", List.of(flags), file);
  }

  @Test
  void aRowNameThatIsPastedWithItsBracket() throws IOException {
    write("a.xml", "<feed><r>1</r></feed>");

    assertThat(run("load --to - --row r> ~/a.xml").exits(2).err()).contains("r>");
  }

  @Test
  void aCommentInsideAValue() throws IOException {
    assertThat(load("<r><year>20<!-- ? -->12</year></r>")).containsExactly("{'year':2012}");
  }

  @Test
  void aLongTextWithManyEntities() throws IOException {
    assertThat(load("<r><text>" + "a&lt;b ".repeat(200_000) + "</text></r>"))
        .containsExactly("{'text':'" + "a<b ".repeat(200_000) + "'}");
  }

  @Test
  void aRowOfOnlyRepeatedTextsWithAttributes() throws IOException {
    assertThat(load("<r><f size='4'>id</f><f size='9'>name</f></r>"))
        .containsExactly("{'f':[{'value':'id','size':4},{'value':'name','size':9}]}");
  }

  @Test
  void severalSpellingsOfNoValueInAttributes() throws IOException {
    assertThat(
            load(
                "<r at='-999 -999' x='--999 '/><r at='2024-07-31 11:58:03' x='1.5'/>",
                "--type",
                "@at=DATETIME",
                "--type",
                "@x=NUMERIC",
                "--null-value=-999 -999",
                "--null-value=--999"))
        .containsExactly("{}", "{'at':'2024-07-31T11:58:03','x':'1.5'}");
  }

  @Test
  void aNameThatReadsAsANumber() throws IOException {
    assertThat(load("<r><name>NaN</name></r><r><name>Nan</name></r>"))
        .containsExactly("{'name':'NaN'}", "{'name':'Nan'}");
  }

  @Test
  void nilThatIsSaidToBeFalse() throws IOException {
    assertThat(load("<r><b>x</b></r><r><b xsi:nil='true'/></r><r><b xsi:nil='false'>y</b></r>"))
        .containsExactly("{'b':'x'}", "{}", "{'b':'y'}");
  }

  @Test
  void anAttributeAndAnElementOfOneName() throws IOException {
    assertThat(load("<r id='1'><id>2</id></r>")).containsExactly("{'id':2,'id_attr':1}");
  }

  @Test
  void datesWithNoLeadingZeros() throws IOException {
    assertThat(
            load(
                "<r><at>20-1-2023 00:05:00</at></r>",
                "--type",
                "at=DATETIME",
                "--date-format",
                "d-M-yyyy HH:mm:ss"))
        .containsExactly("{'at':'2023-01-20T00:05:00'}");
  }

  @Test
  void aNameWithCharactersThatXmlForbids() throws IOException {
    assertThat(
            load(
                "<r><a>1</a></r><r><n&)m v='1'/></r>",
                "--repair",
                "--dead-letter",
                dir.resolve("bad").toString()))
        .containsExactly("{'a':1}");
    assertThat(letters()).contains("<n&)m v='1'/>");
  }
}
