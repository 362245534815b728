package dev.xsdtable.runtime.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordValidatorTest {
  private static final String ROW =
      """
      <xs:complexType><xs:sequence>
        <xs:element name='code' maxOccurs='2'><xs:simpleType><xs:restriction base='xs:string'>
          <xs:pattern value='[A-Z]{2}'/>
        </xs:restriction></xs:simpleType></xs:element>
        <xs:element name='ok' type='xs:boolean' minOccurs='0'/>
      </xs:sequence><xs:attribute name='id' type='xs:ID'/>
      <xs:attribute name='next' type='xs:IDREF'/></xs:complexType>
      """;

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"feed/r", "r"})
  void holdsEachRecordToItsLocalDeclaration(String rowPath) {
    Feed feed = new Feed(directory, ROW).inNamespace("urn:x").declaring("xmlns='urn:x'");
    feed.table.row(rowPath);
    String[] records = {
      "<r><code>abc</code></r>",
      "<r><ok>true</ok><code>AB</code></r>",
      "<r><code>AB</code><ok>True</ok></r>",
      "<r><code>AB</code><code>AB</code><code>AB</code></r>",
      "<r id='1'><code>AB</code></r>",
      "<r><code>AB</code></r>"
    };
    assertThat(feed.convert(records)).noneMatch(row -> row.startsWith("!"));

    feed.options.validate(true);
    assertThat(feed.convert(records))
        .satisfiesExactly(
            row -> assertThat(row).startsWith("! r/code: cvc-pattern-valid").contains("abc"),
            row -> assertThat(row).startsWith("! r/ok: cvc-complex-type.2.4"),
            row -> assertThat(row).startsWith("! r/ok: cvc-datatype-valid"),
            row -> assertThat(row).startsWith("! r").contains("cvc-complex-type.2.4"),
            row -> assertThat(row).startsWith("! r: cvc-datatype-valid"),
            row -> assertThat(row).isEqualTo("{'code':['AB']}"));
  }

  @Test
  void keysHoldWithinARecordAndNotAcrossThem() {
    Feed feed =
        new Feed(
            directory,
            ROW
                + "<xs:unique name='u'><xs:selector xpath='code'/><xs:field xpath='.'/></xs:unique>");
    feed.options.validate(true);
    String record = "<r id='a' next='b'><code>AB</code></r>";
    assertThat(feed.convert(record, record, "<r><code>AB</code><code>AB</code></r>"))
        .satisfiesExactly(
            row -> assertThat(row).startsWith("{"),
            row -> assertThat(row).startsWith("{"),
            row -> assertThat(row).startsWith("! r/code: cvc-identity-constraint"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"r/code", "./r/ child::code", "*/*", ".//code", "head|r/code"})
  void aKeyOfTheRootHoldsWithinARecordAndOneThatSelectsNothingThereIsLeftOut(String selector) {
    Feed feed =
        new Feed(directory, ROW)
            .withKeysOfTheRoot(
                key("unique name='codes'", selector)
                    + key("key name='heads'", "head")
                    + key("key name='referred'", "head")
                    + key("keyref name='fromHead' refer='heads'", "head")
                    + key("keyref name='fromRow' refer='referred'", "r/code"));
    feed.options.validate(true);

    for (String row : List.of("feed/r", "r")) {
      feed.table.row(row);
      assertThat(feed.convert("<r><code>AB</code></r>", "<r><code>AB</code><code>AB</code></r>"))
          .satisfiesExactly(
              first -> assertThat(first).isEqualTo("{'code':['AB']}"),
              second -> assertThat(second).startsWith("! r/code: cvc-identity-constraint"));
      assertThat(feed.mapping().documents().documents().get(0).text())
          .contains("fromRow")
          .doesNotContain("heads", "fromHead");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"<xs:element ref='feed' minOccurs='0'/>", "<xs:any processContents='lax'/>"})
  void aRootInsideARecordHasAllItsKeys(String particle) {
    Feed feed =
        Feed.ofSequence(directory, particle)
            .withKeysOfTheRoot(
                "<xs:key name='k'><xs:selector xpath='head'/><xs:field xpath='@none'/></xs:key>");
    feed.options.validate(true);

    assertThat(feed.convert("<r><feed><head/><r/></feed></r>"))
        .singleElement()
        .asString()
        .startsWith("! r/feed/head: cvc-identity-constraint");
  }

  private static String key(String tag, String selector) {
    return "<xs:%s><xs:selector xpath='%s'/><xs:field xpath='.'/></xs:%s>"
        .formatted(tag, selector, tag.substring(0, tag.indexOf(' ')));
  }

  @Test
  void aGlobalRowMayReferToOtherRecords() {
    Feed feed =
        new Feed(directory, ROW).withGlobals("<xs:element name='g'>" + ROW + "</xs:element>");
    feed.table.row("g");
    feed.options.validate(true);
    assertThat(feed.convert("<g next='b'><code>AB</code></g>", "<g><code>x</code></g>"))
        .satisfiesExactly(
            row -> assertThat(row).isEqualTo("{'code':['AB'],'next':'b'}"),
            row -> assertThat(row).startsWith("! g/code: cvc-pattern-valid"));
  }

  @Test
  void aLargeBoundNeedsNoFlags() {
    Feed feed =
        Feed.ofSequence(
            directory,
            """
            <xs:element name='h' type='xs:string'/>
            <xs:sequence maxOccurs='99999'>
              <xs:element name='k' type='xs:string'/><xs:element name='v' type='xs:string'/>
            </xs:sequence>
            """);
    feed.options.validate(true);
    assertThat(
            feed.convert("<r><h/>" + "<k/><v/>".repeat(6000) + "</r>", "<r><h/><k/><k/><v/></r>"))
        .satisfiesExactly(
            row -> assertThat(row).startsWith("{'h':''"),
            row -> assertThat(row).startsWith("! r/k: cvc-complex-type.2.4"));
  }

  @Test
  void ignoredNamespacesAreNoFault() {
    Feed feed = new Feed(directory, ROW).inNamespace("urn:x");
    feed.options.validate(true).ignoreNamespaces(true);
    assertThat(feed.convert("<r><code xmlns='urn:y'>AB</code></r>", "<r><code>x</code></r>"))
        .satisfiesExactly(
            row -> assertThat(row).isEqualTo("{'code':['AB']}"),
            row -> assertThat(row).startsWith("! r/code: cvc-pattern-valid"));
  }

  @Test
  void usesTheMappingsOwnCopiesAndFollowsNoHint() throws Exception {
    String schema = "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' %s>%s</xs:schema>";
    Path included =
        Files.writeString(
            directory.resolve("my types.xsd"),
            schema.formatted("", "<xs:element name='n' type='xs:int'/>"));
    Path hinted =
        Files.writeString(
            directory.resolve("hint.xsd"),
            schema.formatted("targetNamespace='urn:h'", "<xs:element name='h' type='xs:int'/>"));
    Feed feed =
        Feed.ofSequence(
                directory,
                "<xs:element ref='n'/><xs:any namespace='##other' processContents='lax'/>")
            .withGlobals("<xs:include schemaLocation='my%20types.xsd'/>");
    feed.options.validate(true);
    var mapping = feed.mapping();
    Files.delete(included);
    String hint = "<h xmlns='urn:h' xsi:schemaLocation='urn:h " + hinted.toUri() + "'>text</h>";
    assertThat(
            feed.convert(mapping, "<r><n>1</n>" + hint + "</r>", "<r><n>1.0</n>" + hint + "</r>"))
        .satisfiesExactly(
            row -> assertThat(row).startsWith("{'n':1,'_any':"),
            row -> assertThat(row).startsWith("! r/n: cvc-datatype-valid"));
  }
}
