package dev.xsdtable.runtime.internal.load;

import static dev.xsdtable.runtime.internal.load.Shop.badOrder;
import static dev.xsdtable.runtime.internal.load.Shop.entries;
import static dev.xsdtable.runtime.internal.load.Sink.LOAD_JOB;
import static dev.xsdtable.runtime.internal.load.Sink.NDJSON_IN_CLOUD;
import static dev.xsdtable.runtime.internal.load.Sink.WRITE_API;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.destination.CommitPolicy;
import dev.xsdtable.runtime.internal.load.report.Account;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.LocalCloud;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A schedule of {@link FaultScheduleIT} for a feed that is left running. Two watches share a
 * subscription, an archive and an audit, and each dies at random steps and is started again.
 * Meanwhile files arrive and are overwritten, and their messages are lost, doubled and late.
 *
 * <p>Each content has a number n, the rows 10n to 10n + 2 in both tables, and one bad order.
 */
final class WatchSchedule {
  private static final String SUBSCRIPTION = "projects/shop/subscriptions/inbox";
  private static final String ARCHIVE = "gs://shop/done/";
  private static final String LETTERS = "gs://shop/letters";
  private static final String BROKEN = Shop.INBOX + "broken.xml";
  private static final int MAX_RUNS = 30;

  private final Shop shop;
  private final LocalCloud cloud;
  private final SplittableRandom random;
  private final Sink sink;
  private final List<Watcher> watchers = new ArrayList<>();
  private final List<Rig> rigs = new ArrayList<>();

  /** The text and the file of each content, and the content that each file had last. */
  private final List<String> texts = new CopyOnWriteArrayList<>();

  private final List<String> uris = new ArrayList<>();
  private final Map<String, Integer> last = new HashMap<>();

  WatchSchedule(Shop shop, int seed) {
    this.shop = shop;
    this.cloud = shop.cloud();
    this.random = new SplittableRandom(seed);
    this.sink = List.of(WRITE_API, WRITE_API, LOAD_JOB, NDJSON_IN_CLOUD).get(seed % 4);
  }

  void run() throws InterruptedException {
    cloud.createSubscription(SUBSCRIPTION, "shop");
    scheduleFaults();
    cloud.putObject(BROKEN, "<feed>");
    try {
      watchers.add(new Watcher());
      watchers.add(new Watcher());
      for (int round = 0; round < 3; round++) {
        for (int files = random.nextInt(1, 4); files > 0; files--) {
          send(Shop.INBOX + random.nextInt(5) + ".xml");
          Thread.sleep(random.nextInt(60));
        }
        Shop.await(this::allIsAcknowledged);
        assertThat(announced()).as("files that were acknowledged").isSubsetOf(committed());
      }
    } finally {
      watchers.forEach(Watcher::stop);
    }
    // A listing catches what was never announced, and moves what a dead loader has left.
    for (int runs = 0; runs == 0 || !cloud.objects(Shop.INBOX).equals(List.of(BROKEN)); runs++) {
      assertThat(runs).as("runs").isLessThan(MAX_RUNS);
      rig(List.of()).run();
    }
    assertAllIsThereOnce();
  }

  private void scheduleFaults() {
    cloud.faults().random(random.nextLong(), random.nextDouble(0.02, 0.1));
    for (Fault fault : List.of(Fault.LOST_MESSAGE, Fault.DOUBLED_MESSAGE, Fault.LATE_MESSAGE)) {
      cloud.faults().on(Call.NOTIFY).skip(random.nextInt(10)).times(2).inject(fault);
    }
    // No retry outlasts this, so it ends a watch or leaves a file in the inbox.
    List<Call> calls = List.of(Call.ACKNOWLEDGE, Call.DELETE_OBJECT, Call.WRITE_OBJECT);
    Call call = calls.get(random.nextInt(calls.size()));
    cloud.faults().on(call).skip(random.nextInt(6)).inject(Fault.PERMISSION_DENIED);
    cloud
        .faults()
        .on(Call.WRITE_OBJECT)
        .matching(ARCHIVE)
        .always()
        .after(() -> assertThat(archived()).as("files that are archived").isSubsetOf(committed()));
  }

  private void send(String uri) {
    int content = texts.size();
    texts.add(Shop.feed(entries(10 * content, 10 * content + 2), badOrder(10 * content + 9)));
    uris.add(uri);
    last.put(uri, content);
    cloud.putObject(uri, texts.get(content));
  }

  private boolean allIsAcknowledged() {
    watchers.forEach(Watcher::supervise);
    cloud.advanceClock(Duration.ofMillis(500));
    return cloud.unacknowledged(SUBSCRIPTION) == 0;
  }

  /** Returns the last contents of the files that have lost no message. */
  private List<Integer> announced() {
    List<String> faults = cloud.faults().injected();
    return last.keySet().stream()
        .filter(uri -> !faults.contains("LOST_MESSAGE on NOTIFY of " + uri))
        .map(last::get)
        .toList();
  }

  /** Returns the contents that both tables have. */
  private List<Integer> committed() {
    List<Integer> refunds = shop.ids(sink, "refunds");
    return shop.ids(sink, "orders").stream()
        .filter(refunds::contains)
        .map(id -> id / 10)
        .distinct()
        .toList();
  }

  private List<Integer> archived() {
    return cloud.objects(ARCHIVE).stream()
        .map(uri -> texts.indexOf(new String(cloud.object(uri), UTF_8)))
        .toList();
  }

  /**
   * A content that was overwritten may never have been seen. If that happened between the commits
   * of two tables and the second was lost, one table lacks it, and a warning has said so.
   */
  private void assertAllIsThereOnce() {
    List<Integer> contents = contentsOf("orders");
    List<Integer> refunds = contentsOf("refunds");
    assertGapsAreReported("orders", contents, refunds);
    assertGapsAreReported("refunds", refunds, contents);
    assertThat(shop.deadLetters(LETTERS))
        .extracting(letter -> letter.xml() + "\n")
        .containsExactlyInAnyOrderElementsOf(
            contents.stream().map(n -> badOrder(10 * n + 9)).toList());
    assertThat(archived())
        .doesNotHaveDuplicates()
        .containsAll(last.values())
        .isSubsetOf(committed());
    assertThat(audit("xsdtable_files", "status", "table_name", "row_count", "rejected_count"))
        .filteredOn(row -> row.startsWith("loaded"))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    contents.stream().map(n -> "loaded orders 3 1"),
                    refunds.stream().map(n -> "loaded refunds 3 0"))
                .toList());
    assertThat(audit("xsdtable_files", "status", "file")).containsOnlyOnce("failed " + BROKEN);
    assertThat(audit("xsdtable_rejects", "table_name", "line"))
        .isEqualTo(Collections.nCopies(contents.size(), "orders 8"));
  }

  /** Returns the contents that a table has, each of which must be there whole and once. */
  private List<Integer> contentsOf(String table) {
    List<Integer> ids = shop.ids(sink, table);
    List<Integer> contents = ids.stream().map(id -> id / 10).distinct().toList();
    assertThat(ids)
        .as(table)
        .isEqualTo(
            contents.stream().flatMap(n -> IntStream.range(10 * n, 10 * n + 3).boxed()).toList());
    return contents;
  }

  private void assertGapsAreReported(String table, List<Integer> own, List<Integer> others) {
    for (int content : others) {
      if (!own.contains(content)) {
        assertThat(last.values()).as("the last contents").doesNotContain(content);
        assertThat(rigs.stream().flatMap(rig -> rig.warnings.stream()))
            .as("the warning that %s lacks content %s", table, content)
            .anyMatch(
                warning ->
                    warning.contains(uris.get(content))
                        && warning.contains(table + " lacks an earlier content"));
      }
    }
  }

  private List<String> audit(String table, String... columns) {
    return sink.rows(shop, table).stream()
        .map(
            row ->
                Stream.of(columns).map(name -> String.valueOf(row.get(name))).collect(joining(" ")))
        .toList();
  }

  private Rig rig(List<String> more) {
    int files = random.nextInt(1, 4);
    Rig rig =
        Rig.of(
            shop,
            sink,
            List.of("--bookmarks", "gs://shop/marks", "--dead-letter", LETTERS),
            List.of("--audit", "--archive", ARCHIVE, "--threads", random.nextInt(1, 4)),
            more,
            Shop.INBOX);
    rigs.add(rig);
    return rig.traits(usual -> withoutGap(usual.withCommitFiles(files)));
  }

  private static CommitPolicy withoutGap(CommitPolicy usual) {
    return new CommitPolicy(
        usual.ordered(),
        usual.commitInterval(),
        usual.commitFiles(),
        usual.maxAge(),
        usual.maxBytes(),
        usual.handlesPerHour(),
        Duration.ZERO);
  }

  /** One of the loaders, with a supervisor that starts it again whenever it has ended. */
  private final class Watcher {
    private Rig rig;
    private CompletableFuture<Account> running;
    private int runs;

    Watcher() {
      start();
    }

    private void start() {
      assertThat(++runs).as("runs of one watch").isLessThan(MAX_RUNS);
      rig = rig(List.of("--watch", "1h", "--subscription", SUBSCRIPTION));
      running = (runs <= 2 ? rig.onEachStep(Death.after(random.nextInt(120))) : rig).start();
    }

    void supervise() {
      if (running.isDone()) {
        awaitEnd();
        start();
      }
    }

    void stop() {
      try {
        Shop.await(() -> running.isDone() || rig.status() != null);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      rig.stop();
      awaitEnd();
    }

    private void awaitEnd() {
      try {
        running.join();
      } catch (CompletionException e) {
        if (!(e.getCause() instanceof Death)) {
          throw e;
        }
      }
    }
  }
}
