package dev.xsdtable.cli.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whatever {@link Feature}s meet, every value of the input is in a committed row, in a dead letter,
 * or counted in the summary, and none is there twice. {@code -Dseeds=FIRST-LAST} runs other seeds.
 */
class NothingIsLostTest {
  @TempDir Path dir;

  @Test
  void inAFewScenarios() {
    String[] seeds = System.getProperty("seeds", "1-40").split("-", 2);
    assertThat(failures(Long.parseLong(seeds[0]), Long.parseLong(seeds[1]))).isEmpty();
  }

  @Test
  @Tag("slow")
  void inManyMore() {
    assertThat(failures(41, 600)).isEmpty();
  }

  @Test
  void theAuditSeesARowThatIsLostDoubledOrChanged() {
    assertThatThrownBy(() -> tamper("lost", rows -> rows.substring(rows.indexOf('\n') + 1)))
        .hasMessageContaining("the count of dropped from order");
    assertThatThrownBy(() -> tamper("doubled", rows -> rows + rows))
        .hasMessageContaining("came out only once");
    assertThatThrownBy(() -> tamper("changed", rows -> rows.replaceFirst("\"id\":1", "\"id\":9")))
        .hasMessageContaining("went in");
    assertThatThrownBy(() -> tamper("cut", rows -> rows.replaceFirst("\"qty\":[^,]*,", "")))
        .hasMessageContaining("values that were lost");
  }

  private void tamper(String name, UnaryOperator<String> change) throws IOException {
    Scenario scenario = new Scenario(1, dir.resolve(name));
    scenario.features().clear();
    scenario.afterwards.add(
        () -> {
          try (Stream<Path> files = Files.list(scenario.path("out/order"))) {
            Path file =
                files.filter(path -> path.toString().endsWith(".ndjson")).findFirst().orElseThrow();
            Files.writeString(file, change.apply(Files.readString(file)));
          }
        });
    scenario.run();
  }

  private List<String> failures(long first, long last) {
    List<String> failures = new ArrayList<>();
    for (long seed = first; seed <= last; seed++) {
      Scenario scenario = new Scenario(seed, dir.resolve("seed-" + seed));
      try {
        scenario.run();
      } catch (AssertionError | IOException | RuntimeException e) {
        failures.add("\nseed " + seed + " " + scenario.features() + ": " + e);
      }
    }
    return failures;
  }
}
