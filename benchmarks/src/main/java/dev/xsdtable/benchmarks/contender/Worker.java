package dev.xsdtable.benchmarks.contender;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.benchmarks.data.Corpus;
import dev.xsdtable.benchmarks.data.Workload;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;

/**
 * A contender's own JVM, so that none warms or pollutes another's compiled code. For each folder
 * named on standard input it makes one pass, and answers with the rows, the nanoseconds that have
 * elapsed, and those of CPU time in the calling thread and in the whole process.
 */
public final class Worker {
  private Worker() {}

  /** Takes the contender, the workload and the corpus. */
  public static void main(String[] args) throws Exception {
    PrintStream answers = System.out;
    System.setOut(System.err);
    Pass pass =
        prepare(
            Contender.valueOf(args[0]), Workload.valueOf(args[1]), new Corpus(Path.of(args[2])));
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String folder = requests.readLine(); folder != null; folder = requests.readLine()) {
      long cpuStart = cpuNanos();
      long ownStart = threads.getCurrentThreadCpuTime();
      long start = System.nanoTime();
      long rows = pass.run(Path.of(folder));
      long elapsed = System.nanoTime() - start;
      long own = threads.getCurrentThreadCpuTime() - ownStart;
      answers.println(rows + " " + elapsed + " " + own + " " + (cpuNanos() - cpuStart));
    }
    System.exit(0);
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }

  private static Pass prepare(Contender contender, Workload workload, Corpus corpus)
      throws Exception {
    return switch (contender) {
      case BARE_SCAN -> new BareScan(workload);
      case INFLATE -> new InflatePass();
      case READER -> ReaderPass.toBatches(workload.mapping(corpus), 1, true);
      case TWO_THREADS -> ReaderPass.toBatches(workload.mapping(corpus), 2, true);
      case PARSER_WAY -> ReaderPass.toBatches(workload.mapping(corpus), 1, false);
      case LINKED -> ReaderPass.toBatches(workload.linked(), 1, true);
      case UNDER_A_PARENT -> ReaderPass.toBatches(workload.underItsRoot(), 1, true);
      case REPAIR -> ReaderPass.repairing(workload.mapping(corpus));
      case NDJSON -> ReaderPass.toNdjson(workload.mapping(corpus));
      case TYPED -> ReaderPass.typed(workload.table());
      case JAXB -> new JaxbPass(workload, row -> {});
      case JAXB_TO_PROTO -> new JaxbPass(workload, new OrderToProto());
      case SPARK -> new SparkPass("local[1]", workload.rowTag(), SparkSchema.of(workload));
      case BEAM -> new BeamPass();
      case PUGIXML, XMLTODICT -> throw new IllegalArgumentException(contender + " is not Java");
    };
  }
}
