package dev.xsdtable.schema.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.schema.internal.model.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class RuleTest {
  @Test
  void theManualListsEveryRuleAtItsLevel() throws IOException {
    List<String> manual = Files.readAllLines(Path.of("../docs/checks.md"));
    for (Rule rule : Rule.values()) {
      String level =
          rule.finding(Location.NONE, "", "", "").severity().name().toLowerCase(Locale.ROOT);
      assertThat(
              manual.stream()
                  .anyMatch(
                      line ->
                          line.contains("`" + rule.id() + "`")
                              && line.contains("| " + level + " |")))
          .as("docs/checks.md lists %s as %s", rule.id(), level)
          .isTrue();
    }
  }
}
