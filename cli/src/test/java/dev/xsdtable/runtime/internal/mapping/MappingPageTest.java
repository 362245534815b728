package dev.xsdtable.runtime.internal.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs each example of the manual's page on the mapping. */
class MappingPageTest {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "```xsd\n([^`]*)```\n```xml\n([^`]*)```\n```console\n"
              + "\\$ xsdtable load --xsd example.xsd (.*) --to - example.xml\n([^`]*)```");

  @TempDir Path directory;

  @TestFactory
  List<DynamicTest> examplesGiveTheirRows() throws IOException {
    String page = Files.readString(Path.of("../docs/mapping.md"));
    List<DynamicTest> tests = new ArrayList<>();
    for (Matcher example = EXAMPLE.matcher(page); example.find(); ) {
      String xsd = example.group(1);
      String xml = example.group(2);
      List<String> options = List.of(example.group(3).split(" ", -1));
      String rows = example.group(4);
      tests.add(
          DynamicTest.dynamicTest(
              "line " + (page.substring(0, example.start()).lines().count() + 1),
              () ->
                  assertThat(Examples.loadWhole(directory, xsd, xml, options).exits(0).out())
                      .isEqualTo(rows)));
    }
    assertThat(tests).isNotEmpty().hasSize((int) page.lines().filter("```xsd"::equals).count());
    return tests;
  }
}
