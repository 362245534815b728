package dev.xsdtable.runtime.internal.load;

import static dev.xsdtable.runtime.internal.load.Shop.badOrder;
import static dev.xsdtable.runtime.internal.load.Shop.entries;
import static dev.xsdtable.runtime.internal.load.Shop.ids;
import static dev.xsdtable.runtime.internal.load.Sink.DUCKDB;
import static dev.xsdtable.runtime.internal.load.Sink.LOAD_JOB;
import static dev.xsdtable.runtime.internal.load.Sink.NDJSON;
import static dev.xsdtable.runtime.internal.load.Sink.WRITE_API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.testing.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Kills a loader's process at each step of a commit, and runs the load again. */
class KilledLoaderIT extends ShopTestBase {
  /** The steps of the first of two commits, each of which has two tables and a dead letter. */
  enum Step {
    ROWS_UNDER_WAY("after Stage.write", 1),
    ONE_TABLE_STAGED("after Stage.finish", 1),
    ALL_STAGED("before Folder.create", 1),
    INTENT_RECORDED("after Folder.create", 1),
    ONE_TABLE_COMMITTED("after Destination.commit", 1),
    LETTERS_PUBLISHED("after Folder.publish", 1),
    ALL_COMMITTED("before Folder.create", 2),
    OUTCOME_RECORDED("after Folder.create", 2);

    private final String call;
    private final int nth;

    Step(String call, int nth) {
      this.call = call;
      this.nth = nth;
    }
  }

  @BeforeEach
  void fillInbox() throws IOException {
    shop.put("a.xml", entries(1, 2), badOrder(9));
    shop.put("b.xml", entries(3, 4));
    shop.put("c.xml", entries(5, 6));
  }

  private void killAt(Step step, Sink sink) throws Exception {
    LoaderProcess.killAt(
        shop, step.call, step.nth, shop.arguments(sink, bookmarks, deadLetter, inbox));
    assertThat(shop.ids(sink, "orders"))
        .isEqualTo(step.compareTo(Step.ONE_TABLE_COMMITTED) < 0 ? List.of() : ids(1, 4));
    assertThat(shop.ids(sink, "refunds"))
        .isEqualTo(step.compareTo(Step.ALL_COMMITTED) < 0 ? List.of() : ids(1, 4));
  }

  private void assertThatARerunCompletes(Sink sink) {
    shop.load(sink, bookmarks, deadLetter, inbox).exits(0);
    cloud.advanceClock(Duration.ofHours(1));
    shop.assertHolds(sink, ids(1, 6));
    assertThat(shop.deadLetters(letters))
        .extracting(DeadLetter::xml)
        .containsExactly(badOrder(9).strip());
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "NDJSON"})
  void betweenTheCommitsOfTwoTables(Sink sink) throws Exception {
    killAt(Step.ONE_TABLE_COMMITTED, sink);
    assertThatARerunCompletes(sink);
  }

  static Stream<Arguments> everyStep() {
    return Stream.of(WRITE_API, LOAD_JOB, NDJSON, Sink.PARQUET, DUCKDB)
        .flatMap(sink -> Stream.of(Step.values()).map(step -> Arguments.of(sink, step)));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("everyStep")
  void atEveryStep(Sink sink, Step step) throws Exception {
    killAt(step, sink);
    assertThatARerunCompletes(sink);
  }

  /** The request outlives its sender, and takes effect only when the next run has asked too. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"WRITE_API, COMMIT", "LOAD_JOB, INSERT_JOB"})
  void whileTheCommitIsOnItsWay(Sink sink, Call call) throws Exception {
    CountDownLatch arrived = new CountDownLatch(1);
    CountDownLatch overtaken = new CountDownLatch(1);
    CountDownLatch handled = new CountDownLatch(1);
    cloud
        .faults()
        .on(call)
        .before(
            () -> {
              arrived.countDown();
              overtaken.await();
            })
        .after(handled::countDown);
    try (LoaderProcess loader =
        LoaderProcess.start(shop, shop.command(sink, bookmarks, deadLetter, inbox))) {
      assertThat(arrived.await(2, TimeUnit.MINUTES)).as(loader::output).isTrue();
    }

    assertThatARerunCompletes(sink);
    overtaken.countDown();
    handled.await();

    assertThatARerunCompletes(sink);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "LOAD_JOB", "NDJSON", "PARQUET", "DUCKDB"})
  void withoutBookmarksNothingIsVisibleBeforeTheCommit(Sink sink) throws Exception {
    LoaderProcess.killAt(
        shop, "before Destination.commit", 1, shop.arguments(sink, deadLetter, inbox));
    shop.assertHolds(sink, List.of());

    shop.load(sink, deadLetter, inbox).exits(0);

    shop.assertHolds(sink, ids(1, 6));
    assertThat(shop.deadLetters(letters)).hasSize(1);
  }

  /** Shows that the other tests can fail: the recorded intent is what prevents the doubling. */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "LOAD_JOB", "NDJSON", "DUCKDB"})
  void withoutTheIntentARerunDoublesRows(Sink sink) throws Exception {
    killAt(Step.ONE_TABLE_COMMITTED, sink);
    Files.delete(marks.resolve("000000000001.entry.ndjson"));

    assertThatThrownBy(() -> assertThatARerunCompletes(sink)).isInstanceOf(AssertionError.class);
    assertThat(shop.ids(sink, "orders")).containsExactly(1, 1, 2, 2, 3, 3, 4, 4, 5, 6);
  }
}
