package dev.xsdtable.runtime.internal.load;

import static dev.xsdtable.runtime.internal.load.Producer.BY_FILE;
import static dev.xsdtable.runtime.internal.load.Producer.BY_ID;
import static dev.xsdtable.runtime.internal.load.Producer.orders;
import static dev.xsdtable.runtime.internal.load.Shop.badOrder;
import static dev.xsdtable.runtime.internal.load.Sink.DUCKDB;
import static dev.xsdtable.runtime.internal.load.Sink.WRITE_API;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.tuple;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.command.Run;
import dev.xsdtable.runtime.internal.load.report.Account;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.Faults;
import dev.xsdtable.testing.Quirk;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code --replace-by} for single tables, in each destination that has it. */
class CorrectionsTest extends ShopTestBase {

  /** Runs a test for DuckDB and for both methods of BigQuery. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @EnumSource(names = {"DUCKDB", "WRITE_API", "LOAD_JOB"})
  @interface InEachDatabase {}

  private static String notes(Shop shop, Sink sink) {
    return Producer.notes(shop, sink, "orders");
  }

  private Path put(String name, int second, String... records) throws IOException {
    return Producer.put(shop, name, second, records);
  }

  private static Path relative(Path path) throws IOException {
    return Path.of("").toRealPath().relativize(path.toRealPath());
  }

  private void sql(Sink sink, String statement) {
    if (sink == DUCKDB) {
      Sink.sql(shop, statement);
    } else {
      cloud.query(statement);
    }
  }

  @InEachDatabase
  void aFileReplacesTheRowsThatHaveItsKeys(Sink sink) throws IOException {
    cloud.quirks(Quirk.STREAMING_BUFFER);
    shop.load(sink, put("a.xml", 1, orders("1a 1b 2a 3a"))).exits(0);
    Path report = dir.resolve("report.json");

    Run run =
        shop.load(sink, BY_ID, "--report", report, put("b.xml", 2, orders("1c 2b 2c 4a"))).exits(0);

    assertThat(notes(shop, sink)).isEqualTo("1c 2b 2c 3a 4a");
    assertThat(run.err())
        .contains("orders: 4 rows, 0 rejected, 3 removed", "refunds: 0 rows, 0 rejected\n");
    assertThat(Shop.JSON.readTree(report.toFile()).at("/tables/0/removed").asLong()).isEqualTo(3);
    assertThat(cloud.counters().calls(Call.DELETE_TABLE))
        .isEqualTo(Math.max(0, cloud.counters().calls(Call.CREATE_TABLE) - 2));
    assertThat(cloud.objects("gs://shop/tmp")).isEmpty();
  }

  @InEachDatabase
  void filesTakeEffectByTimeAndThenByNameHoweverTheyAreCommitted(Sink sink) throws IOException {
    put("a.xml", 3, orders("1d"));
    put("b.xml", 2, orders("1b 2b 3b"));
    put("c.xml", 2, orders("2c 2d"));
    put("d.xml", 1, orders("1a 2a 3a 4a"));

    for (int files : List.of(4, 1)) {
      Account result = Rig.of(shop, sink, BY_ID, bookmarks, inbox).filesPerCommit(files).succeed();

      assertThat(notes(shop, sink)).isEqualTo("1d 2c 2d 3b 4a");
      assertThat(result.table("orders").removed()).isEqualTo(5);
      assertThat(result.warnings()).extracting(Problem::rule).doesNotContain("older-file");
      sink.drop(shop, "orders");
    }
  }

  @InEachDatabase
  void aKeyWithANullReplacesNothing(Sink sink) throws IOException {
    String day = "<order id='1'><note>%s</note><day>2020-01-01</day></order>";
    List<String> key = List.of("--replace-by", "orders.ID, day");
    shop.load(sink, key, put("a.xml", 1, orders("1a"), day.formatted("old"))).exits(0);

    shop.load(
            sink,
            key,
            put("b.xml", 2, orders("1b"), day.formatted("new")),
            put("c.xml", 3, orders("1c")))
        .exits(0);

    assertThat(notes(shop, sink)).isEqualTo("1a 1b 1c new");
  }

  @InEachDatabase
  void anOlderFileWinsInALaterRunWithAWarning(Sink sink) throws IOException {
    put("new.xml", 9, orders("1n"));
    shop.load(sink, BY_ID, bookmarks, inbox).exits(0);
    put("other.xml", 1, orders("2a"));
    assertThat(shop.load(sink, BY_ID, bookmarks, inbox).exits(0).err()).doesNotContain("older");
    put("old.xml", 2, orders("1o"));

    Run run = shop.load(sink, BY_ID, bookmarks, inbox).exits(0);

    assertThat(run.err()).containsPattern("old.xml: it is older than .*new.xml");
    assertThat(notes(shop, sink)).isEqualTo("1o 2a");
  }

  @InEachDatabase
  void soDoesOlderContentOfTheSameFile(Sink sink) throws IOException {
    put("a.xml", 9, orders("1n"));
    shop.load(sink, BY_FILE, bookmarks, inbox).exits(0);
    put("a.xml", 2, orders("1o"));

    Run run = shop.load(sink, BY_FILE, bookmarks, inbox).exits(0);

    assertThat(run.err()).contains("a.xml: it is older than the content that it has replaced");
    assertThat(notes(shop, sink)).isEqualTo("1o");
  }

  @InEachDatabase
  void underAKeyABadRecordFailsItsFileWhichReplacesNothing(Sink sink) throws IOException {
    put("a.xml", 1, orders("1a 2a"));
    put("b.xml", 2, orders("1b"), badOrder(2));

    Run run = shop.load(sink, BY_ID, bookmarks, deadLetter, inbox).exits(1);

    assertThat(run.err()).contains("b.xml:3", "a bad record fails its file");
    assertThat(notes(shop, sink)).isEqualTo("1a 2a");
    assertThat(shop.deadLetters(letters)).isEmpty();
  }

  @InEachDatabase
  void aFileReplacesWhatItGaveBeforeEvenWithEarlierContentOrNone(Sink sink) throws IOException {
    put("a.xml.old", 0, orders("9z"));
    int second = 0;
    for (String content : List.of("1a 2a", "1b", "1a 2a", "")) {
      Path file = put("a.xml", ++second, content.isEmpty() ? "" : orders(content));

      Run run =
          shop.load(
                  sink,
                  BY_FILE,
                  bookmarks,
                  "--skip-copies",
                  second % 2 == 0 ? relative(file) : inbox)
              .exits(0);

      assertThat(run.err()).doesNotContain("warning");
      assertThat(notes(shop, sink)).isEqualTo((content + " 9z").strip());
    }
    assertThat(shop.load(sink, BY_FILE, bookmarks, inbox).exits(0).err())
        .contains("0 files loaded, 2 skipped");
  }

  @InEachDatabase
  void anArchiveReplacesAllItsMembersAndItsNameStaysText(Sink sink) throws IOException {
    Path archive = inbox.resolve("it's \"50%\"!_`é\\.zip");
    put("it's \"50%\"!_`é\\.zip2", 1, orders("9z"));
    for (String members : List.of("1a 2a", "3a")) {
      try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
        for (String member : members.split(" ", -1)) {
          zip.putNextEntry(new ZipEntry(member + ".xml"));
          zip.write(Shop.feed(orders(member)).getBytes(UTF_8));
        }
      }
      shop.load(sink, BY_FILE, members.equals("3a") ? archive : inbox).exits(0);

      assertThat(notes(shop, sink)).isEqualTo(members + " 9z");
    }
  }

  @InEachDatabase
  void rowsOfPlainLoadsAreReplacedHoweverTheirPathsWereSpelt(Sink sink) throws IOException {
    Path link = Files.createSymbolicLink(dir.resolve("link"), inbox);
    put("a.xml", 1, orders("1a"));
    put("b.xml", 1, orders("2a"));
    shop.upload("c.xml", orders("3a"));
    shop.load(
            sink, "--provenance", link.resolve("a.xml"), inbox.resolve("../in/./b.xml"), Shop.INBOX)
        .exits(0);
    put("a.xml", 2, orders("1b"));
    put("b.xml", 2, orders("2b"));
    shop.upload("c.xml", orders("3b"));

    shop.load(sink, BY_FILE, relative(inbox), Shop.INBOX).exits(0);

    assertThat(notes(shop, sink)).isEqualTo("1b 2b 3b");
  }

  @InEachDatabase
  void relativeNamesAreRefusedWithTheStatementThatMendsThem(Sink sink) throws IOException {
    shop.load(sink, "--provenance", relative(put("a.xml", 1, orders("1a")))).exits(0);
    put("a.xml", 2, orders("1b"));

    String error = shop.load(sink, BY_FILE, inbox).exits(1).err();

    assertThat(error).contains("holds relative names in _file");
    assertThat(notes(shop, sink)).isEqualTo("1a");
    sql(
        sink,
        error
            .lines()
            .map(String::strip)
            .filter(line -> line.startsWith("UPDATE"))
            .findFirst()
            .orElseThrow());
    shop.load(sink, BY_FILE, inbox).exits(0);
    assertThat(notes(shop, sink)).isEqualTo("1b");
  }

  @Test
  void thatStatementHasAPartitionFilterIfTheTableRequiresOne() throws IOException {
    cloud.createTable(
        Shop.ORDERS,
        """
        {"timePartitioning": {"type": "DAY"}, "requirePartitionFilter": true,
         "schema": {"fields": [{"name": "day", "type": "DATE"}]}}
        """);

    relativeNamesAreRefusedWithTheStatementThatMendsThem(Sink.WRITE_API);
  }

  @InEachDatabase
  void aLetterOnlyAddsAndOnlyUntilItsFileIsReplaced(Sink sink) throws IOException {
    put("a.xml", 1, orders("1a"), badOrder(2));
    put("b.xml", 1, orders("3a"), badOrder(4));
    shop.load(sink, BY_FILE, deadLetter, inbox).exits(0);
    shop.load(sink, BY_FILE, put("b.xml", 2, orders("3b 4b"))).exits(0);
    // Letters that fail again must still know where they are from.
    Path again = dir.resolve("again");
    shop.load(sink, BY_FILE, "--input-format", "dead-letters", "--dead-letter", again, letters)
        .exits(0);
    Path mended =
        Files.write(
            dir.resolve("mended.ndjson"),
            shop.lines(again).stream().map(line -> line.replace("<day>soon</day>", "")).toList());

    Run run =
        shop.load(
                sink,
                BY_FILE,
                "--input-format",
                "dead-letters",
                "--dead-letter",
                dir.resolve("last"),
                mended)
            .exits(0);

    assertThat(run.err()).contains("1 row, 1 rejected", "b.xml:3", "has been replaced since");
    assertThat(notes(shop, sink)).isEqualTo("1a 3b 4b é2");
    shop.load(sink, BY_FILE, put("a.xml", 3, orders("1c"))).exits(0);
    assertThat(notes(shop, sink)).isEqualTo("1c 3b 4b");
  }

  @Test
  void aLetterOfAPlainLoadIsRefusedUnderTheKeyFile() throws IOException {
    shop.load(DUCKDB, "--provenance", deadLetter, put("a.xml", 1, orders("1a"), badOrder(2)))
        .exits(0);

    assertThat(shop.load(DUCKDB, BY_FILE, "--input-format", "dead-letters", letters).exits(1).err())
        .contains("may have been replaced since", "without --replace-by");
  }

  @InEachDatabase
  void aFileOfNothingButBadRecordsKeepsItsEarlierRows(Sink sink) throws IOException {
    shop.load(sink, BY_FILE, bookmarks, put("a.xml", 1, orders("1a"))).exits(0);
    put("a.xml", 2, badOrder(1));
    put("b.xml", 2, orders("2a"));

    Run run = shop.load(sink, BY_FILE, bookmarks, deadLetter, inbox).exits(1);

    assertThat(run.err()).contains("Every record of this file is bad");
    assertThat(notes(shop, sink)).isEqualTo("1a 2a");
    assertThat(shop.deadLetters(letters)).isEmpty();
  }

  @Test
  void soDoesOneWhoseRowsTheServiceRefuses() throws IOException {
    shop.load(WRITE_API, BY_FILE, put("a.xml", 1, orders("1a"))).exits(0);
    cloud.faults().rejectRows(row -> "1b".equals(row.get("note")));

    Run run = shop.load(WRITE_API, BY_FILE, deadLetter, put("a.xml", 2, orders("1b"))).exits(1);

    assertThat(run.err()).contains("Every record of this file is bad");
    assertThat(notes(shop, WRITE_API)).isEqualTo("1a");
  }

  @ParameterizedTest
  @CsvSource({
    "after Stage.finish, 1",
    "before Folder.create, 1",
    "before Corrector.apply, 1",
    "after Corrector.apply, 1"
  })
  void aLoaderThatIsOvertakenLeavesTheNewestContentOnce(String step, int nth) throws IOException {
    put("a.xml", 2, orders("1a"));
    put("b.xml", 2, orders("2a"));
    Runnable other =
        () -> {
          // Its time is no help: the producer has put an old file back.
          assertThatCode(() -> put("a.xml", 1, orders("1b"))).doesNotThrowAnyException();
          Rig.of(shop, WRITE_API, BY_FILE, bookmarks, inbox).succeed();
        };

    Rig.of(shop, WRITE_API, BY_FILE, bookmarks, inbox).at(step, nth, other).succeed();

    assertThat(notes(shop, WRITE_API)).isEqualTo("1b 2a");
    assertThat(Rig.of(shop, WRITE_API, BY_FILE, bookmarks, inbox).succeed().filesLoaded()).isZero();
  }

  @Test
  void aWatchFollowsAFileThroughItsContents() throws Exception {
    Rig watch = Rig.of(shop, WRITE_API, BY_FILE, bookmarks, "--watch", "10ms", Shop.INBOX);
    CompletableFuture<Account> result = watch.start();
    for (String content : List.of("1a 2a", "1b", "1a 2a")) {
      shop.upload("a.xml", orders(content));
      Shop.await(() -> notes(shop, WRITE_API).equals(content) || result.isDone());
    }
    watch.stop();

    assertThat(result.get().errors()).isEmpty();
    assertThat(result.get().table("orders").removed()).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "LOAD_JOB"})
  void aLiveTableKeepsItsOrderDefaultsAndLayout(Sink sink) throws IOException {
    cloud.createTable(
        Shop.ORDERS,
        """
        {"timePartitioning": {"field": "day"}, "clustering": {"fields": ["NOTE", "id"]},
         "schema": {"fields": [
           {"name": "origin", "type": "STRING", "mode": "REQUIRED", "defaultValueExpression": "'xml'"},
           {"name": "day", "type": "DATE"}, {"name": "NOTE", "type": "STRING"},
           {"name": "id", "type": "INTEGER"}, {"name": "tags", "type": "STRING", "mode": "REPEATED"}]}}
        """);
    String order = "<order id='%s'><note>it's \\ \"`--</note><day>1999-01-01</day></order>";
    List<String> key = List.of("--replace-by", "orders.note,day");
    shop.load(sink, key, put("a.xml", 1, order.formatted(1), orders("7a"))).exits(0);

    shop.load(sink, key, put("b.xml", 2, order.formatted(2))).exits(0);

    assertThat(sink.rows(shop, "orders"))
        .extracting("id", "origin")
        .containsExactly(tuple(7L, "xml"), tuple(2L, "xml"));
  }

  @Test
  void aStatementThatMeetsOthersIsTriedAgain() throws IOException {
    shop.load(WRITE_API, put("a.xml", 1, orders("1a"))).exits(0);
    cloud.failNextJob(
        "step0$", "invalidQuery", "Could not serialize access to table due to concurrent update");
    cloud.failNextJob(
        "step0-try2$", "resourcesExceeded", "Too many DML statements outstanding against table");
    Faults.Rule third =
        cloud.faults().on(Call.INSERT_JOB).matching("step0-try3").inject(Fault.LOST_REPLY);

    Account result = Rig.of(shop, WRITE_API, BY_ID, put("b.xml", 2, orders("1b"))).succeed();

    assertThat(third.fired()).isOne();
    assertThat(result.table("orders").removed()).isOne();
    assertThat(notes(shop, WRITE_API)).isEqualTo("1b");
  }

  @Test
  void aStatementThatIsDeniedChangesNothingAndNamesThePermissions() throws IOException {
    shop.load(WRITE_API, bookmarks, put("a.xml", 1, orders("1a"))).exits(0);
    put("b.xml", 2, orders("1b"));
    cloud.failNextJob("step0$", "accessDenied", "Access Denied");

    assertThat(shop.load(WRITE_API, BY_ID, bookmarks, inbox).exits(1).err())
        .contains("bigquery.tables.getData");

    assertThat(notes(shop, WRITE_API)).isEqualTo("1a");
    shop.load(WRITE_API, BY_ID, bookmarks, inbox).exits(0);
    assertThat(notes(shop, WRITE_API)).isEqualTo("1b");
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "LOAD_JOB"})
  void aCorrectionWhoseWorkTablesHaveExpiredIsStagedAgain(Sink sink) throws IOException {
    shop.load(sink, bookmarks, put("a.xml", 1, orders("1a"))).exits(0);
    put("b.xml", 2, orders("1b"));
    cloud.faults().on(Call.GET_JOB).matching("-find").skip(1).inject(Fault.PERMISSION_DENIED);
    shop.load(sink, BY_ID, bookmarks, inbox).exits(1);
    cloud.advanceClock(Duration.ofDays(8));

    // A load without the option settles the intent just as well.
    Run run = shop.load(sink, bookmarks, inbox.resolve("a.xml")).exits(0);

    assertThat(run.err()).contains("An earlier commit was not made");
    assertThat(notes(shop, sink)).isEqualTo("1a");
  }

  @ParameterizedTest
  @EnumSource(names = {"DUCKDB", "LOAD_JOB", "NDJSON"})
  void aReplaceSaysHowManyRowsItHasRemoved(Sink sink) throws IOException {
    shop.load(sink, put("a.xml", 1, orders("1a 2a 3a"))).exits(0);

    assertThat(shop.load(sink, "--replace", put("b.xml", 2, orders("1b"))).exits(0).err())
        .contains("orders: 1 row, 0 rejected, 3 removed");
  }

  @Test
  void aFileThatChangesToACopyOfAnotherStillReplacesItsRows() throws IOException {
    put("a.xml", 1, orders("1a"));
    put("b.xml", 1, orders("2a"));
    shop.load(DUCKDB, BY_FILE, bookmarks, "--skip-copies", inbox).exits(0);
    put("a.xml", 2, orders("2a"));
    shop.load(DUCKDB, BY_FILE, bookmarks, "--skip-copies", inbox).exits(0);
    // The table no longer has this content, so it is no copy.
    put("c.xml", 3, orders("1a"));

    shop.load(DUCKDB, BY_FILE, bookmarks, "--skip-copies", inbox).exits(0);

    assertThat(notes(shop, DUCKDB)).isEqualTo("1a 2a 2a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          NDJSON | --replace-by id                        | needs BigQuery or duckdb:FILE
          DUCKDB | --replace-by id --replace              | exclude each other
          DUCKDB | --replace-by _file                     | add --provenance
          DUCKDB | --replace-by ids                       | orders has no top-level column "ids"
          DUCKDB | --replace-by id,                       | no top-level column ""
          DUCKDB | --replace-by order.id                  | no table "order" among orders, refunds
          DUCKDB | --replace-by id --replace-by orders.day | orders has a key already
          DUCKDB | --replace-by id --type @id=FLOAT64 | id is of type FLOAT64
          """)
  void aWrongKeyIsRefusedBeforeAnythingIsMade(Sink sink, String flags, String error)
      throws IOException {
    put("a.xml", 1, orders("1a"));

    assertThat(shop.load(sink, List.of(flags.split(" ", -1)), inbox).exits(2).err())
        .contains(error);

    assertThat(dir.toFile().list()).containsExactlyInAnyOrder("in", "shop.xsd");
  }

  @Test
  void theKeyFileRefusesAPipeAndANameThatReadsAsAMember() throws IOException {
    assertThat(shop.load(DUCKDB, BY_FILE, "-").exits(2).err()).contains("which a pipe");
    put("a", 1, orders("1a"));
    put("a!b.xml", 1, orders("2a"));

    assertThat(shop.load(DUCKDB, BY_FILE, inbox).exits(1).err()).contains("reads as a member of");
  }
}
