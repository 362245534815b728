package dev.xsdtable.benchmarks;

import dev.xsdtable.benchmarks.contender.Contender;
import dev.xsdtable.benchmarks.data.Corpus;
import dev.xsdtable.benchmarks.data.Workload;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;

/** What is measured, how large and how often. */
final class Options {
  /** A part of the benchmark. Most have a section on its page in the manual. */
  enum Part {
    JOBS,
    WARM,
    VARIANTS,
    REAL,
    GZIP,
    SMALL,
    START,
    MEMORY,
    SLOW,
    INBOX,
    SOAK;

    boolean isOnThePage() {
      return this != VARIANTS && this != GZIP && this != SMALL;
    }
  }

  @Option(names = "--parts", split = ",", description = "What to run.")
  List<Part> parts = List.of(Part.values());

  @Option(names = "--workloads", split = ",", description = "The shapes of the large files.")
  List<Workload> workloads = List.of(Workload.values());

  @Option(names = "--contenders", split = ",", description = "The readers of the warm contests.")
  List<Contender> contenders = List.of(Contender.values());

  @Option(names = "--megabytes", description = "The size of a large file in a warm contest.")
  int megabytes = 20;

  @Option(names = "--files", description = "The number of small files.")
  int files = 20_000;

  @Option(names = "--rounds", description = "The turns of each contender on a large file.")
  int rounds = 5;

  @Option(names = "--small-rounds", description = "The same, on the small files.")
  int smallRounds = 3;

  @Option(names = "--turn-seconds", description = "The least time of a contender in a round.")
  double turnSeconds = 0.6;

  @Option(names = "--warm-up-seconds", description = "The least length of a warm-up.")
  double warmUpSeconds = 5;

  @Option(names = "--job-megabytes", description = "The size of the file of a whole job.")
  int jobMegabytes = 400;

  @Option(names = "--job-rounds", description = "The runs of each whole job.")
  int jobRounds = 3;

  @Option(
      names = "--jobs",
      description = "A regular expression for the names of the whole jobs to run.")
  String jobs = ".";

  @Option(names = "--memory-megabytes", split = ",", description = "The sizes of the memory part.")
  List<Integer> memoryMegabytes = List.of(1_000, 10_000);

  @Option(names = "--slow-megabytes", description = "The size of the file in the slow part.")
  int slowMegabytes = 1000;

  @Option(
      names = "--known-files",
      description = "The objects that are loaded already, in the inbox part.")
  int knownFiles = 1_000_000;

  @Option(names = "--soak-files", description = "The files of the soak part.")
  int soakFiles = 100_000;

  @Option(names = "--soak-minutes", description = "How long they take to arrive.")
  int soakMinutes = 30;

  @Option(names = "--python", description = "A Python that has xmltodict.")
  String python = "python3";

  @Option(names = "--corpus", description = "A folder of real files, with a corpus.json.")
  private Path corpus = Path.of("corpus");

  @Option(names = "--directory", description = "Where generated files and logs go.")
  Path directory = Path.of("benchmarks/target/data");

  @Option(names = "--publish", description = "Write the results into docs/speed.md and its chart.")
  boolean publish;

  Corpus corpus() {
    return new Corpus(corpus);
  }
}
