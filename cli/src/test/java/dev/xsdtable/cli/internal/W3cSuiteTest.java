package dev.xsdtable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * Measures how much of the W3C's test suite loads: the cases of Saxonica and IBM that are valid in
 * XSD 1.1. {@code -Dxsdtable.xsdtests} names a copy of w3c/xsdtests.
 */
@EnabledIfSystemProperty(named = "xsdtable.xsdtests", matches = ".+")
class W3cSuiteTest {
  /** An optional type that did not make it into XSD 1.1. */
  private static final Set<String> LEFT_OUT =
      Set.of("PDecimal.testSet", "precisionDecimal.testSet");

  private final Map<String, int[]> counts = new TreeMap<>();

  @Test
  void mostValidCasesLoad() throws Exception {
    Path suite = Path.of(System.getProperty("xsdtable.xsdtests"));
    for (String contributor : List.of("saxon", "ibm")) {
      try (Stream<Path> sets = Files.list(suite.resolve(contributor + "Meta"))) {
        for (Path set : sets.sorted().toList()) {
          if (!LEFT_OUT.contains(set.getFileName().toString())) {
            Element root =
                DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .parse(set.toFile())
                    .getDocumentElement();
            within(root, "testGroup").forEach(group -> run(contributor, set, group));
          }
        }
      }
    }
    counts.forEach((what, count) -> System.out.println(what + ": " + count[0] + " of " + count[1]));
    assertThat(counts)
        .hasSize(6)
        .allSatisfy(
            (what, count) -> assertThat(count[0]).as(what).isGreaterThan(count[1] * 8 / 10));
  }

  private void run(String contributor, Path set, Element group) {
    for (Element schema : within(group, "schemaTest")) {
      if (!isFor11(group) || !isValid(schema)) {
        return;
      }
      List<Path> files = files(set, schema, "schemaDocument");
      List<Object> xsds = files.stream().<Object>flatMap(xsd -> Stream.of("--xsd", xsd)).toList();
      count(contributor + " schemas", files.get(0), compile(files));
      for (Element instance : within(group, "instanceTest")) {
        if (isValid(instance)) {
          Path file = files(set, instance, "instanceDocument").get(0);
          List<Object> load = new ArrayList<>(xsds);
          load.addAll(List.of("--sample", file, "--threads", 1, "--to", "-", file));
          count(contributor + " documents", file, failure(Cli.run("load", load)));
          count(
              contributor + " documents with --validate",
              file,
              failure(Cli.run("load", "--validate", load)));
        }
      }
    }
  }

  private static String compile(List<Path> files) {
    try {
      Mappings.build(
          MappingSettings.builder().xsds(files.stream().map(Path::toString).toList()).build());
      return "";
    } catch (UsageException e) {
      return e.getMessage();
    }
  }

  private static String failure(Cli load) {
    return load.status() == 0 && load.lines().size() == 1 ? "" : "no row: " + load.err();
  }

  private void count(String what, Path file, String failure) {
    int[] count = counts.computeIfAbsent(what, unused -> new int[2]);
    count[1]++;
    if (failure.isEmpty()) {
      count[0]++;
    } else {
      System.out.println(what + ": " + file.getFileName() + ": " + failure.replace('\n', ' '));
    }
  }

  private static boolean isValid(Element test) {
    return isFor11(test)
        && within(test, "expected").stream()
            .anyMatch(one -> isFor11(one) && one.getAttribute("validity").equals("valid"));
  }

  private static boolean isFor11(Element element) {
    return !element.getAttribute("version").equals("1.0");
  }

  private static List<Path> files(Path set, Element test, String name) {
    return within(test, name).stream()
        .map(file -> file.getAttributeNS("http://www.w3.org/1999/xlink", "href"))
        .map(href -> set.resolveSibling(href).normalize())
        .toList();
  }

  private static List<Element> within(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }
}
