package dev.xsdtable.cli.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Versions, damage and encodings, with inference and dead letters. In JSON here, ' stands for ".
 */
class WhereFeaturesMeetTest {
  private static final String OLD = "<bank xmlns='urn:bank:1'><tx><ref>17</ref></tx></bank>";
  private static final String NEW =
      "<bank xmlns='urn:bank:2'><tx><ref>018</ref><fee>2</fee></tx></bank>";

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"bank/tx", "tx"})
  void rowsInAnotherNamespaceFailTheLoadAndTheCheck(String row) throws IOException {
    List<Path> files = List.of(write("a.xml", OLD), write("b.xml", NEW));
    List<Object> xsds = List.of("--xsd", xsdOf(OLD, "1.xsd"), "--xsd", xsdOf(NEW, "2.xsd"));
    for (List<?> command :
        List.of(
            List.of("load", "--to", "-"),
            Stream.concat(Stream.of("load", "--to", "-"), xsds.stream()).toList(),
            Stream.concat(Stream.of("check"), xsds.stream()).toList())) {
      Cli cli = Cli.run(command, "--row", row, files).exits(row.contains("/") ? 1 : 2);
      assertThat(cli.out() + cli.err()).contains("urn:bank:1", "urn:bank:2");
    }
  }

  @Test
  void aFileOfAnotherVersionIsNotBookmarked() throws IOException {
    Path marks = dir.resolve("marks");
    Cli.run(
            "load",
            "--row",
            "bank/tx",
            "--bookmarks",
            marks,
            "--to",
            "ndjson:" + dir.resolve("out"),
            write("a.xml", OLD),
            write("b.xml", NEW))
        .exits(1);
    assertThat(Cli.run("bookmarks", "list", marks).out()).contains("a.xml").doesNotContain("b.xml");
  }

  @Test
  void aMemberOfAnotherVersionFailsItsArchiveUnlessThePathChose() throws IOException {
    Path zip = zip(OLD, NEW);
    assertThat(Cli.run("load", "--row", "bank/tx", "--to", "-", zip).exits(1).err())
        .contains("in.zip!1.xml:1:1: <bank> is in namespace \"urn:bank:2\"");
    Cli chosen = load("--row", "{urn:bank:1}bank/tx", zip);
    assertThat(rows(chosen)).containsExactly("{'ref':17}");
    assertThat(chosen.err()).contains("bank/tx in namespace \"urn:bank:2\": has a row's name");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bank/tx", "tx"})
  void versionsAreInferredTogetherWhenNamespacesAreIgnored(String row) throws IOException {
    assertThat(rows(load("--row", row, "--ignore-namespaces", zip(OLD, NEW))))
        .containsExactly("{'ref':'17'}", "{'ref':'018','fee':2}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"R & D", "<b>", "&nbsp;", "\u0001"})
  void recordsAfterADamagedOneDecideTheTypes(String damage) throws IOException {
    String records =
        "<p><zip>10115</zip></p>\n<p><zip>"
            + damage
            + "</zip><odd/></p><p><zip>02134</zip><vip>true</vip></p>";
    Path rooted = write("a.xml", "<all>" + records + "</all>");
    for (List<?> input :
        List.of(
            List.of("--row", "p", rooted),
            List.of("--row", "all/p", rooted),
            List.of(write("b.xml", records)))) {
      assertThat(rows(load(input.toArray())))
          .containsExactly("{'zip':'10115'}", "{'zip':'02134','vip':true}");
      Cli infer = Cli.run("infer", input).exits(0);
      assertThat(infer.out())
          .contains("name=\"zip\" type=\"xs:string\"", "vip")
          .doesNotContain("odd");
      assertThat(infer.err()).contains("a damaged record", ".xml:2: p: not well-formed");
    }
  }

  @Test
  void rowsAndContextInADamagedRowDecideTheTypesToo() throws IOException {
    Path file =
        write(
            "a.xml", "<f><o><no>1</no><l>5</l></o><o><no>02</no><t>&</t><l>06</l><l>&</l></o></f>");
    Cli.run(
            "load",
            "--row",
            "f/o",
            "--row",
            "f/o/l",
            "--context",
            "f/o/no",
            "--dead-letter",
            dir.resolve("bad"),
            "--to",
            "ndjson:" + dir.resolve("out"),
            file)
        .exits(0);
    assertThat(published("out/l").replace('"', '\'').lines())
        .containsExactly("{'value':'5','no':'1'}", "{'value':'06','no':'02'}");
  }

  @Test
  void membersAfterADamagedOneDecideTheTypes() throws IOException {
    Cli infer =
        Cli.run("infer", "--row", "p", zip("<f><p>1</p></f>", "<f><p>2</p>", "<f><p>03</p></f>"))
            .exits(0);
    assertThat(infer.out()).contains("name=\"p\" type=\"xs:string\"");
    assertThat(infer.err()).contains("in.zip!1.xml:1:12: <f> is not closed");
    assertThat(rows(load("--row", "p", zip("<f><p>1</p><p>&</p></f>", "<f><p>03</p></f>"))))
        .containsExactly("{'value':'1'}", "{'value':'03'}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"id,name", "<f>&<p/></f>", "<f><p>&</p></f>", "<f><q>é</q><p/></f>"})
  void withNothingToInferFromTheCauseIsNamedAndNotTheRow(String text) throws IOException {
    Path file = Files.writeString(dir.resolve("a.xml"), text, ISO_8859_1);
    for (List<String> command : List.of(List.of("infer"), List.of("load", "--to", "-"))) {
      assertThat(Cli.run(command, "--row", "p", file).exits(1).err())
          .contains("a.xml:1:")
          .doesNotContain("no such element");
    }
  }

  @Test
  void aLetterIsUtf8WhateverTheEncodingOfItsFile() throws IOException {
    List<Object> flags =
        List.of(
            "--xsd",
            xsdOf("<f><p><city>x</city><n>1</n></p></f>", "f.xsd"),
            "--row",
            "p",
            "--encoding",
            "latin1");
    load(
        flags,
        Files.writeString(
            dir.resolve("a.xml"), "<f><p><city>Köln</city><n>many</n></p></f>", ISO_8859_1));
    Path mended = write("mended.ndjson", published("bad").replace("many", "3"));
    assertThat(rows(load(flags, "--input-format", "dead-letters", mended)))
        .containsExactly("{'city':'Köln','n':3}");
  }

  private Cli load(Object... args) {
    return Cli.run(
            Stream.concat(
                    Stream.of("load", "--dead-letter", dir.resolve("bad"), "--to", "-"),
                    Stream.of(args))
                .toArray())
        .exits(0);
  }

  private Path xsdOf(String xml, String name) throws IOException {
    return write(name, Cli.runWithInput(xml, "infer", "-").exits(0).out());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text);
  }

  private Path zip(String... members) throws IOException {
    Path file = dir.resolve("in.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (int i = 0; i < members.length; i++) {
        zip.putNextEntry(new ZipEntry(i + ".xml"));
        zip.write(members[i].getBytes(UTF_8));
      }
    }
    return file;
  }

  private String published(String folder) throws IOException {
    try (Stream<Path> files = Files.list(dir.resolve(folder))) {
      return Files.readString(
          files.filter(file -> file.toString().endsWith(".ndjson")).findFirst().orElseThrow());
    }
  }

  private static List<String> rows(Cli load) {
    return load.out().replace('"', '\'').lines().toList();
  }
}
