package dev.xsdtable.runtime.internal.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * A parser and its oracle, for Jazzer to search for an input on which they disagree.
 *
 * <p>{@code -Dxsdtable.fuzz=short} tries a fixed number of inputs. {@code -Dxsdtable.fuzz=600}
 * searches anew, for that many seconds. An input that is found belongs among the {@link #seeds}.
 */
public abstract class FuzzTarget {
  private static final String EFFORT = "xsdtable.fuzz";
  private static final Pattern DONE = Pattern.compile("Done (\\d+) runs");

  /** The target of this process, if it is Jazzer's. */
  private static FuzzTarget searched;

  /** A folder that {@link #check} may write to. */
  @TempDir protected Path dir;

  /** Throws if the parser is wrong about this input. One input must always take the same path. */
  protected abstract void check(byte[] input) throws Exception;

  /** Returns the inputs that a search starts from. */
  protected abstract List<String> seeds();

  /** Returns how many inputs a short search tries. */
  protected abstract int shortSearch();

  @Test
  void isRightAboutTheSeeds() {
    assertThat(seeds()).isNotEmpty().allSatisfy(seed -> checkSeed(seed));
  }

  private void checkSeed(String seed) throws Exception {
    check(seed.getBytes(UTF_8));
  }

  @Test
  @Tag("fuzz")
  @EnabledIfSystemProperty(named = EFFORT, matches = ".*")
  void isRightAboutWhatJazzerTries() throws Exception {
    String effort = System.getProperty(EFFORT);
    assertThat(effort).as("-D%s=short, or a number of seconds", EFFORT).matches("short|[1-9]\\d*");
    Path findings = Files.createDirectories(Path.of("target", "fuzz").toAbsolutePath());
    Path log = findings.resolve(getClass().getSimpleName() + ".log");

    Process jazzer =
        new ProcessBuilder(command(effort))
            .directory(findings.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int status = jazzer.waitFor();
      String output = new String(Files.readAllBytes(log), UTF_8);
      Matcher done = DONE.matcher(output);
      assertThat(status == 0 && done.find())
          .as("%s:%n%s", log, output.substring(Math.max(0, output.indexOf("== Java Exception"))))
          .isTrue();
      System.out.printf("%s: %,d inputs%n", getClass().getName(), Long.parseLong(done.group(1)));
    } finally {
      jazzer.destroyForcibly();
    }
  }

  /** Jazzer instruments classes as they are loaded, and so needs a process of its own. */
  private List<String> command(String effort) throws IOException {
    List<String> seedFiles = new ArrayList<>();
    for (String seed : seeds()) {
      seedFiles.add(Files.writeString(dir.resolve("seed" + seedFiles.size()), seed).toString());
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTarget.class.getName(),
                "--target_args=" + getClass().getName(),
                "--instrumentation_includes=dev.xsdtable.**",
                "--custom_hook_includes=dev.xsdtable.**",
                "-seed_inputs=" + String.join(",", seedFiles),
                "-max_len=2048",
                "-timeout=120"));
    command.add(1, "-Djava.io.tmpdir=" + dir);
    command.addAll(
        effort.equals("short")
            ? List.of("-seed=1", "-runs=" + shortSearch())
            : List.of("-max_total_time=" + effort));
    return command;
  }

  /** Jazzer calls this first, with the name of the target's class. */
  public static void fuzzerInitialize(String[] arguments) throws Exception {
    searched =
        Class.forName(arguments[0]).asSubclass(FuzzTarget.class).getConstructor().newInstance();
    searched.dir = Path.of(System.getProperty("java.io.tmpdir"));
  }

  /** Jazzer calls this with each input. */
  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    searched.check(input);
  }
}
