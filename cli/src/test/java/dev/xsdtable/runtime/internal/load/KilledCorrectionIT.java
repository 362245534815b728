package dev.xsdtable.runtime.internal.load;

import static dev.xsdtable.runtime.internal.load.Producer.BY_FILE;
import static dev.xsdtable.runtime.internal.load.Producer.BY_ID;
import static dev.xsdtable.runtime.internal.load.Producer.LINKED;
import static dev.xsdtable.runtime.internal.load.Sink.DUCKDB;
import static dev.xsdtable.runtime.internal.load.Sink.LOAD_JOB;
import static dev.xsdtable.runtime.internal.load.Sink.WRITE_API;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Kills a loader's process at each step of a correction of linked tables, and runs it again. */
@Tag("slow")
class KilledCorrectionIT extends ShopTestBase {
  private static final String OLD = "1a 2a 3a";
  private static final String CORRECTED = "1b 2b 3a";

  /** The steps of a commit that corrects the linked orders, and then the refunds. */
  enum Step {
    ROWS_UNDER_WAY("after Stage.write", 1),
    ALL_STAGED("before Folder.create", 1),
    INTENT_RECORDED("after Folder.create", 1),
    ORDERS_CORRECTED("after Corrector.apply", 1),
    ALL_CORRECTED("before Folder.create", 2),
    OUTCOME_RECORDED("after Folder.create", 2);

    private final String call;
    private final int nth;

    Step(String call, int nth) {
      this.call = call;
      this.nth = nth;
    }
  }

  private Producer producer;
  private List<Object> load;

  private void loadAndCorrect(Sink sink, boolean byFile, boolean bookmarked) throws IOException {
    producer = new Producer(shop, true);
    load = List.of(LINKED, byFile ? BY_FILE : BY_ID, bookmarked ? bookmarks : List.of(), inbox);
    producer.send("a.xml", "1a 2a");
    producer.send("b.xml", "3a");
    shop.load(sink, load).exits(0);
    producer.send("a.xml", "1b 2b");
  }

  private void assertThatARerunCompletes(Sink sink) {
    shop.load(sink, load).exits(0);
    producer.assertHeld(sink, CORRECTED);
  }

  static Stream<Arguments> everyStep() {
    return Stream.of(WRITE_API, LOAD_JOB, DUCKDB)
        .flatMap(
            sink ->
                Stream.of(Step.values())
                    .flatMap(
                        step ->
                            Stream.of(true, false)
                                .map(byFile -> Arguments.of(sink, step, byFile))));
  }

  @ParameterizedTest
  @MethodSource("everyStep")
  void atEveryStep(Sink sink, Step step, boolean byFile) throws Exception {
    loadAndCorrect(sink, byFile, true);

    LoaderProcess.killAt(shop, step.call, step.nth, shop.arguments(sink, load));

    for (String table : producer.tables()) {
      Step first = table.equals("refunds") ? Step.ALL_CORRECTED : Step.ORDERS_CORRECTED;
      assertThat(Producer.notes(shop, sink, table))
          .isEqualTo(Producer.expected(table, step.compareTo(first) < 0 ? OLD : CORRECTED));
    }
    assertThatARerunCompletes(sink);
  }

  /** BigQuery has a job for each table, so there a loader can die between two linked ones. */
  @ParameterizedTest
  @CsvSource({
    "WRITE_API, false, true, step1-find, 0",
    "WRITE_API, false, true, step1, 1",
    "WRITE_API, false, true, step2, 2",
    "WRITE_API, true, true, step1, 1",
    "LOAD_JOB, false, true, step2, 2",
    "WRITE_API, false, false, step1, 1",
    "WRITE_API, true, false, step2, 2",
    "LOAD_JOB, false, false, step2, 2"
  })
  void betweenTwoJobs(Sink sink, boolean byFile, boolean bookmarked, String job, int corrected)
      throws Exception {
    loadAndCorrect(sink, byFile, bookmarked);
    CountDownLatch arrived = new CountDownLatch(1);
    CountDownLatch killed = new CountDownLatch(1);
    // A table's own job comes after the one that finds its keys, and after any that loads its rows.
    cloud
        .faults()
        .on(Call.INSERT_JOB)
        .matching(job.replace("-find", ""))
        .skip((sink == LOAD_JOB ? 1 : 0) + (job.endsWith("-find") ? 0 : 1))
        .before(
            () -> {
              arrived.countDown();
              killed.await();
            })
        .inject(Fault.DROPPED_CONNECTION);

    try (LoaderProcess loader = LoaderProcess.start(shop, shop.command(sink, load))) {
      assertThat(arrived.await(2, TimeUnit.MINUTES)).as(loader::output).isTrue();
    } finally {
      killed.countDown();
    }

    List<String> tables = producer.tables();
    for (String table : tables) {
      assertThat(Producer.notes(shop, sink, table))
          .isEqualTo(Producer.expected(table, tables.indexOf(table) < corrected ? CORRECTED : OLD));
    }
    assertThatARerunCompletes(sink);
  }

  /** The request outlives its sender, and arrives when a later correction has been made. */
  @ParameterizedTest
  @CsvSource({"true", "false"})
  void whileTheStatementIsOnItsWay(boolean byFile) throws Exception {
    loadAndCorrect(WRITE_API, byFile, true);
    CountDownLatch arrived = new CountDownLatch(1);
    CountDownLatch overtaken = new CountDownLatch(1);
    CountDownLatch handled = new CountDownLatch(1);
    cloud
        .faults()
        .on(Call.INSERT_JOB)
        .matching("step0")
        .skip(1)
        .before(
            () -> {
              arrived.countDown();
              overtaken.await();
            })
        .after(handled::countDown);
    try (LoaderProcess loader = LoaderProcess.start(shop, shop.command(WRITE_API, load))) {
      assertThat(arrived.await(2, TimeUnit.MINUTES)).as(loader::output).isTrue();
    }

    producer.send("a.xml", "1c 2c");
    shop.load(WRITE_API, load).exits(0);
    overtaken.countDown();
    handled.await();

    producer.assertHeld(WRITE_API, "1c 2c 3a");
  }
}
