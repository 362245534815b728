package dev.xsdtable.beam;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.orders.bigquery.Loader;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Times the plain loader and the job jar on the same files, as whole processes on the same cores.
 * It runs only by name: {@code mvn verify -pl beam -Pcluster -Dit.test=BeamCostBenchmark
 * -Dfailsafe.failIfNoSpecifiedTests=false}.
 */
@ExtendWith(LocalCloudExtension.class)
class BeamCostBenchmark {
  private static final int RUNS = 3;
  private static final int ORDERS = 1_500_000;
  private static final String COLLECTOR = "-XX:+UseG1GC";
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  @ParameterizedTest
  @CsvSource({"1, 1", "500, " + ORDERS, "1, " + ORDERS})
  void load(int files, int orders, LocalCloud cloud, @TempDir Path dir) throws Exception {
    Shop shop = new Shop(cloud);
    cloud.limits().keepRows(false);
    long bytes = 0;
    for (int file = 0; file < files; file++) {
      bytes +=
          Files.size(
              Files.writeString(dir.resolve(file + ".xml"), Shop.document(file, orders / files)));
    }
    List<String> plain =
        new ArrayList<>(
            List.of(
                Spark.JAVA,
                COLLECTOR,
                "-cp",
                System.getProperty("java.class.path"),
                Loader.class.getName()));
    Collections.addAll(plain, shop.args(dir + " --to p:plain"));
    List<String> beam =
        new ArrayList<>(
            List.of("--master", "local[" + CORES + "]", Spark.JOB_JAR, "--runner=SparkRunner"));
    Collections.addAll(beam, shop.args(Shop.TABLES + " " + dir + " --to p:beam"));

    double[] plainSeconds = new double[RUNS];
    double[] beamSeconds = new double[RUNS];
    try (Spark spark = new Spark("benchmark")) {
      ProcessBuilder loader =
          new ProcessBuilder(plain)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD);
      for (int run = 0; run < RUNS; run++) {
        plainSeconds[run] = seconds(() -> loader.start().waitFor());
        beamSeconds[run] = seconds(() -> spark.submit("load", COLLECTOR, beam).status());
      }
    }

    assertThat(cloud.table("p:plain.orders").rowCount()).isEqualTo((long) RUNS * orders);
    assertThat(cloud.table("p:beam.orders").rowCount()).isEqualTo((long) RUNS * orders);
    Arrays.sort(plainSeconds);
    Arrays.sort(beamSeconds);
    System.out.printf(
        Locale.ROOT,
        "%d files, %d MB: plain loader %s s, Beam on Spark %s s; %d streams in all%n",
        files,
        bytes / 1_000_000,
        Arrays.toString(plainSeconds),
        Arrays.toString(beamSeconds),
        cloud.counters().streamsCreated());
  }

  private static double seconds(Callable<Integer> command) throws Exception {
    long start = System.nanoTime();
    assertThat(command.call()).as("the exit status").isZero();
    return Math.round((System.nanoTime() - start) / 1e8) / 10.0;
  }
}
