package dev.xsdtable.benchmarks.contender;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.benchmarks.data.Workload;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;

/**
 * A contender's own JVM, so that none warms or pollutes another's compiled code. For each folder
 * named on standard input it makes one pass, and answers with the rows and the nanoseconds.
 */
public final class Worker {
  private Worker() {}

  /** Takes the contender and the workload. */
  public static void main(String[] args) throws Exception {
    PrintStream answers = System.out;
    System.setOut(System.err);
    Pass pass = prepare(Contender.valueOf(args[0]), Workload.valueOf(args[1]));
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String folder = requests.readLine(); folder != null; folder = requests.readLine()) {
      long start = System.nanoTime();
      long rows = pass.run(Path.of(folder));
      answers.println(rows + " " + (System.nanoTime() - start));
    }
    System.exit(0);
  }

  private static Pass prepare(Contender contender, Workload workload) throws Exception {
    return switch (contender) {
      case BARE_SCAN -> new BareScan(workload);
      case TRANSCODER -> new TranscoderPass(workload);
      case READER -> ReaderPass.toBatches(workload, 1);
      case TWO_THREADS -> ReaderPass.toBatches(workload, 2);
      case NDJSON -> ReaderPass.toNdjson(workload);
      case TYPED -> ReaderPass.typed(workload.table());
      case JAXB -> new JaxbPass(workload, row -> {});
      case JAXB_TO_PROTO -> new JaxbPass(workload, new OrderToProto());
      case SPARK -> new SparkPass("local[1]", workload.rowTag(), SparkSchema.of(workload));
      case BEAM -> new BeamPass();
      case XMLTODICT -> throw new IllegalArgumentException("xmltodict runs in Python");
    };
  }
}
