package dev.xsdtable.runtime.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.internal.UsageException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      in/*.xml         | in/a.xml        | true
      in/*.xml         | in/A.XML        | true
      in/*.xml.gz      | in/a.Xml.GZ     | true
      in/*.xml         | in/sub/a.xml    | false
      in/*.xml         | in/a.xml.bak    | false
      in/a*.xml        | in/A1.xml       | false
      in/**/*.xml      | in/a.xml        | true
      in/**/*.xml      | in/x/y/a.xml    | true
      in/**.xml        | in/x/y/a.xml    | true
      in/?.xml         | in/ab.xml       | false
      in/[a-c].xml     | in/b.xml        | true
      in/[!a-c].xml    | in/b.xml        | false
      in/[!a-c].xml    | in/d.xml        | true
      in/{a,b*}.xml    | in/b1.xml       | true
      in/{a,b*}.xml    | in/c.xml        | false
      in/(1)+$*.xml    | in/(1)+$2.xml   | true
      in/a,b*.xml      | in/a,b.xml      | true
      """)
  void matches(String glob, String name, boolean expected) {
    assertThat(new Glob(glob).matches(name)).isEqualTo(expected);
  }

  @Test
  void listsNoMoreThanItMust() {
    Glob glob = new Glob("in/2026/day-*/*.xml");
    assertThat(glob.prefix()).isEqualTo("in/2026/day-");
    assertThat(glob.folder()).isEqualTo("in/2026/");
    assertThat(glob.depth()).isEqualTo(2);
  }

  @Test
  void refusesAnUnclosedBrace() {
    assertThatThrownBy(() -> new Glob("in/{a,b.xml"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("not a valid pattern");
  }
}
