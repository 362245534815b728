package dev.xsdtable.runtime.internal.read;

import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.schema.internal.mapper.XmlPath;
import dev.xsdtable.schema.internal.model.RowPath;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class XmlDocumentsTest {
  @Test
  void eachRootIsADocument() throws IOException {
    String xml =
        "<r>a</r>\n<r/><!DOCTYPE s [<!ENTITY e 'b'>]><s><t>&e;</t></s><?xml version='1.0'?><u/>";

    assertThat(documents(xml)).containsExactly("<r>a", "<r>", "<s><t>b", "<u>");
  }

  @Test
  void aDocumentMaySpanManyChunks() throws IOException {
    String items = "<i>é</i><!-- c -->".repeat(20_000);

    assertThat(documents("<r>" + items + "</r><s/>"))
        .containsExactly("<r>" + "<i>é".repeat(20_000), "<s>");
  }

  @Test
  void aFaultHasItsLine() {
    assertThatThrownBy(() -> documents("<r/>\n<!DOCTYPE r [\n]>\n<r>\n& </r>"))
        .isInstanceOf(FileFailedException.class)
        .hasMessageStartingWith("f.xml:5: ");
    assertThatThrownBy(() -> documents("<r>" + "<i/>\n".repeat(20_000)))
        .isInstanceOf(FileFailedException.class)
        .hasMessageStartingWith("f.xml:20001:1: <r> is not closed");
  }

  @Test
  void aRecordPastTheLimitIsStreamed() throws IOException {
    String xml = "<r>" + "<i>1</i>".repeat(200_000) + "</r><r>&</r><s/>";
    List<Problem> damaged = new ArrayList<>();
    assertThat(
            documents(
                xml,
                new XmlDocuments(
                    List.of(RowPath.ANY_ROOT),
                    new ReadSettings(1, null, InstantSource.system(), new Memory(1)),
                    damaged::add)))
        .containsExactly("<r>" + "<i>1".repeat(200_000), "<s>");
    assertThat(damaged).hasSize(1);
  }

  @Test
  void anUnclosedTagInOneRecordDoesNotHideTheNextDamagedOne() throws IOException {
    List<Problem> damaged = new ArrayList<>();
    XmlDocuments reader =
        new XmlDocuments(XmlPath.loose("f/r").stream().toList(), ReadSettings.of(1), damaged::add);

    assertThat(documents("<f><r><b></r><r>&</r><r>1</r></f>", reader))
        .singleElement()
        .asString()
        .endsWith("<r>1");
    assertThat(damaged).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theDamageOfALongTextIsToldInItsOrderAndBeforeTheTextFails(int threads) {
    String xml = "<f>\n" + ("<r>1</r>\n".repeat(9_999) + "<r>&</r>\n").repeat(30);
    List<Problem> damaged = new ArrayList<>();
    XmlDocuments reader =
        new XmlDocuments(
            XmlPath.loose("f/r").stream().toList(), ReadSettings.of(threads), damaged::add);

    assertThatThrownBy(() -> documents(xml + "</g>", reader))
        .hasMessageStartingWith("f.xml:300002:");
    assertThat(damaged)
        .extracting(Problem::line)
        .isEqualTo(LongStream.rangeClosed(1, 30).map(n -> n * 10_000 + 1).boxed().toList());
  }

  private static List<String> documents(String xml) throws IOException {
    return documents(xml, new XmlDocuments(List.of(), ReadSettings.of(1), damaged -> {}));
  }

  private static List<String> documents(String xml, XmlDocuments reader) throws IOException {
    List<String> documents = new ArrayList<>();
    reader.forEach(
        "f.xml",
        Utf8Input.open(MemoryFile.of(xml).open(), null),
        Position.START,
        in -> {
          StringBuilder seen = new StringBuilder();
          while (in.hasNext()) {
            int event = in.next();
            seen.append(event == START_ELEMENT ? "<" + in.getLocalName() + ">" : "");
            seen.append(event == CHARACTERS ? in.getText() : "");
          }
          documents.add(seen.toString());
        });
    return documents;
  }
}
