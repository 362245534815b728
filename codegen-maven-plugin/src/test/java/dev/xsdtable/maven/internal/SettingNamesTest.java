package dev.xsdtable.maven.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;
import org.junit.jupiter.api.Test;

class SettingNamesTest {
  @Test
  void eachMisspeltOrMisplacedSettingIsNamedWithItsRemedy() throws Exception {
    assertThat(
            faults(
                """
                <exclude>a</exclude><name>b</name>
                <tables>
                  <table><row>r</row><clusterby>c</clusterby><trim>true</trim></table>
                  <excludes><exclude>d</exclude></excludes>
                </tables>"""))
        .containsExactly(
            "<exclude> is no setting of xsdtable. Did you mean <excludes>?",
            "<name> is no setting of xsdtable. Put it in a <table>.",
            "<clusterby> is no setting of a <table>. Did you mean <clusterBy>?",
            "<trim> is no setting of a <table>. It holds for all tables: put it beside <tables>.",
            "<excludes> cannot stand in <tables>. Put it in a <table>.");
  }

  @Test
  void whatMavenReadsIsLeftAlone() throws Exception {
    assertThat(
            faults(
                """
                <excludes><path>a</path></excludes>
                <tables><orders><partition-by>day</partition-by></orders></tables>"""))
        .isEmpty();
  }

  private static List<String> faults(String settings) throws Exception {
    String xml = "<configuration>" + settings + "</configuration>";
    return new SettingNames(List.of("tables", "excludes", "trim", "xsd"))
        .faults(Xpp3DomBuilder.build(new StringReader(xml)));
  }
}
