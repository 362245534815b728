package dev.xsdtable.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Measures xsdtable beside its peers, and prints the results as Markdown. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false)
public final class Benchmarks implements Callable<Integer> {
  private static final Path PAGE = Path.of("docs/speed.md");
  private static final Path CHART = Path.of("docs/speed.svg");

  @Mixin private Options options = new Options();

  private Benchmarks() {}

  /** Runs from the project's root. */
  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Processes processes = new Processes(Files.createDirectories(options.directory));
    Loads loads = new Loads(options, processes);
    loads.prepareLauncher();
    report("machine", machine(), true);
    for (Options.Part part : options.parts) {
      if (part == Options.Part.REAL && !options.corpus().exists()) {
        System.err.println("There is no --corpus, so real records are not measured.");
        continue;
      }
      Contests contests = new Contests(options, processes);
      Results results =
          switch (part) {
            case JOBS -> new Jobs(options, processes).run();
            case WARM -> warm(contests);
            case VARIANTS -> contests.variants();
            case REAL -> contests.real();
            case GZIP -> contests.gzip();
            case SMALL -> contests.small();
            case START -> loads.startUp();
            case MEMORY -> loads.memory();
            case SLOW -> loads.slowCloud();
            case INBOX -> new Watches(options, processes).inbox();
            case SOAK -> new Watches(options, processes).soak();
          };
      report(part.name().toLowerCase(Locale.ROOT), results.toString(), part.isOnThePage());
    }
    return 0;
  }

  private Results warm(Contests contests) throws IOException, InterruptedException {
    Results results = contests.large();
    Path chart = options.publish ? CHART : options.directory.resolve(CHART.getFileName());
    Files.writeString(chart, Chart.of(contests.speeds()), UTF_8);
    return results;
  }

  private void report(String section, String markdown, boolean onThePage) throws IOException {
    System.out.println(markdown);
    if (options.publish && onThePage) {
      Results.publish(PAGE, section, markdown);
    }
  }

  private static String machine() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    String processor =
        (Files.exists(cpuInfo) ? Files.readString(cpuInfo, UTF_8) : "")
            .lines()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 1).strip())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    return "Measured on %s cores (%s), %s, Java %s.\n"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            processor,
            System.getProperty("os.name"),
            System.getProperty("java.version"));
  }
}
