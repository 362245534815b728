package dev.xsdtable.runtime.internal.load;

import static dev.xsdtable.runtime.internal.load.Shop.badOrder;
import static dev.xsdtable.runtime.internal.load.Shop.entries;
import static dev.xsdtable.runtime.internal.load.Shop.ids;
import static dev.xsdtable.runtime.internal.load.Shop.order;
import static dev.xsdtable.runtime.internal.load.Sink.LOAD_JOB;
import static dev.xsdtable.runtime.internal.load.Sink.WRITE_API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.xsdtable.runtime.internal.command.Run;
import dev.xsdtable.runtime.internal.load.report.Account;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.Faults;
import dev.xsdtable.testing.LocalTable;
import dev.xsdtable.testing.Quirk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loads through the Storage Write API. */
class WriteApiTest extends ShopTestBase {
  /** With one thread, the files make one request each, in their order. */
  private Rig inRequests(Object... more) {
    return Rig.of(shop, WRITE_API, "--threads", 1, List.of(more), inbox).requestsOf(1 << 20);
  }

  @Test
  void newTablesArePartitionedAndClustered() throws IOException {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    shop.put("a.xml", order(1, "<day>" + today + "</day>"));

    shop.load(WRITE_API, "--partition-by", "day:MONTH", "--cluster-by", "note,id", inbox).exits(0);

    LocalTable orders = cloud.table(Shop.ORDERS);
    assertThat(orders.columns())
        .containsExactly("note STRING REQUIRED", "day DATE NULLABLE", "id INT64 REQUIRED");
    assertThat(orders.partitioning()).contains("day:MONTH");
    assertThat(orders.clustering()).containsExactly("note", "id");
    assertThat(orders.rows()).containsExactly(Map.of("note", "é1", "day", today, "id", 1L));
    assertThat(cloud.table("shop:sales.refunds").rows()).isEmpty();
    assertThat(cloud.counters().streamsCreated()).as("none for a table without rows").isOne();
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "LOAD_JOB"})
  void valuesArriveExactlyAndZeroIsNotNull(Sink sink) throws IOException {
    Path xsd =
        Files.writeString(
            dir.resolve("values.xsd"),
            """
            <schema xmlns="http://www.w3.org/2001/XMLSchema">
              <element name="feed"><complexType><sequence>
                <element name="r" maxOccurs="unbounded"><complexType><sequence minOccurs="0">
                  <element name="at" type="dateTime"/>
                  <element name="p" type="decimal" maxOccurs="2"/>
                  <element name="q" type="decimal"/>
                  <element name="n" type="int"/>
                  <element name="ok" type="boolean"/>
                  <element name="t" type="string"/>
                </sequence></complexType></element>
              </sequence></complexType></element>
            </schema>
            """);
    shop.put(
        "a.xml",
        "<r><at>2024-03-01T14:00:00.25+02:00</at><p>0.1</p><p>-1.500000000000</p>",
        "<q>0.123456789012</q><n>0</n><ok>false</ok><t/></r><r/>");

    Run.of("load", "--xsd", xsd, "--row", "r", "--type", "p=NUMERIC", shop.arguments(sink, inbox))
        .exits(0);

    assertThat(cloud.table("shop:sales.r").rows())
        .map(row -> new ArrayList<>(row.values()).toString())
        .containsExactly(
            "[2024-03-01T12:00:00.250Z, [0.1, -1.5], 0.123456789012, 0, false, ]",
            "[null, [], null, null, null, null]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"shop:sales.named", "shop.sales.named"})
  void theDestinationMayNameTheOneTable(String to) throws IOException {
    shop.put("a.xml", entries(1, 2));
    List<Object> load = List.of("load", "--xsd", shop.xsd(), "--row", "order", "--to", to, inbox);

    Run.of(load, cloud.loaderArguments()).exits(0);

    assertThat(shop.ids(WRITE_API, "named")).containsExactly(1, 2);
    assertThat(Run.of(load, cloud.loaderArguments(), "--row", "refund").exits(2).err())
        .contains("names one table, but the load has 2");
  }

  @ParameterizedTest
  @CsvSource({
    "APPEND, LOST_REPLY",
    "APPEND, DROPPED_CONNECTION",
    "APPEND, UNAVAILABLE",
    "APPEND, QUOTA_EXCEEDED",
    "FINALIZE, LOST_REPLY",
    "FINALIZE, DROPPED_CONNECTION",
    "COMMIT, LOST_REPLY",
    "COMMIT, DROPPED_CONNECTION"
  })
  void aPassingFaultCostsNoRowAndNoReplay(Call call, Fault fault) throws IOException {
    for (int file = 0; file < 3; file++) {
      shop.put(file + ".xml", order(2 * file + 1), order(2 * file + 2));
    }
    Faults.Rule rule = cloud.faults().on(call).skip(call == Call.APPEND ? 1 : 0).inject(fault);

    inRequests().succeed();

    assertThat(rule.fired()).isOne();
    assertThat(shop.ids(WRITE_API, "orders")).isEqualTo(ids(1, 6));
    assertThat(cloud.counters().streamsCreated()).isOne();
  }

  @ParameterizedTest
  @EnumSource(names = {"APPEND", "FINALIZE", "COMMIT"})
  void anExpiredStreamIsReplayedFromItsFirstRow(Call call) throws IOException {
    shop.put("a.xml", entries(1, 2), badOrder(5));
    shop.put("b.xml", entries(3, 4));
    cloud
        .faults()
        .on(call)
        .matching("/orders")
        .skip(call == Call.APPEND ? 1 : 0)
        .inject(Fault.EXPIRED_STREAM);
    Rig rig = inRequests(deadLetter);

    Account result = rig.succeed();

    assertThat(rig.warnings).singleElement().asString().contains("staging its files again");
    shop.assertHolds(WRITE_API, ids(1, 4));
    assertThat(shop.deadLetters(letters)).hasSize(1);
    assertThat(result.filesLoaded()).isEqualTo(2);
    assertThat(result.tables())
        .containsExactly(
            new Account.Counts("orders", 5, 4, 1, 0), new Account.Counts("refunds", 4, 4, 0, 0));
  }

  @ParameterizedTest
  @CsvSource({
    "APPEND, PLAIN_EXPIRY_ERRORS",
    "FINALIZE, PLAIN_EXPIRY_ERRORS",
    "APPEND, EXPIRED_STREAMS_NOT_FOUND",
    "FINALIZE, EXPIRED_STREAMS_NOT_FOUND"
  })
  void anExpiredStreamIsReplayedWhateverItsErrorLooksLike(Call call, Quirk quirk)
      throws IOException {
    shop.put("a.xml", entries(1, 2));
    cloud.quirks(quirk);
    Faults.Rule expiry = cloud.faults().on(call).inject(Fault.EXPIRED_STREAM);

    inRequests().succeed();

    assertThat(expiry.fired()).isOne();
    shop.assertHolds(WRITE_API, ids(1, 2));
  }

  /** A stream that was committed long ago may get the same answer, so the load must not guess. */
  @Test
  void aCommitOfStreamsThatAreNotFoundIsLeftToTheUser() throws IOException {
    shop.put("a.xml", order(1));
    cloud.quirks(Quirk.EXPIRED_STREAMS_NOT_FOUND);
    cloud.faults().on(Call.COMMIT).inject(Fault.EXPIRED_STREAM);

    assertThat(inRequests(bookmarks).run().errors())
        .singleElement()
        .asString()
        .contains("no longer knows", "(Stream is not found.)", "bookmarks keep");
    assertThat(shop.ids(WRITE_API, "orders")).isEmpty();
  }

  @Test
  void streamsThatKeepExpiringEndTheLoad() throws IOException {
    shop.put("a.xml", order(1));
    cloud.faults().on(Call.FINALIZE).always().inject(Fault.EXPIRED_STREAM);

    assertThat(inRequests().run().errors()).singleElement().asString().endsWith("after 5 tries");
    assertThat(shop.ids(WRITE_API, "orders")).isEmpty();
  }

  @Test
  void aPipeIsNotReplayedAsIfItWereEmpty() {
    cloud.faults().on(Call.COMMIT).inject(Fault.EXPIRED_STREAM);

    Run load = Run.withInput(Shop.feed(order(1)), shop.command(WRITE_API, "-")).exits(1);

    assertThat(load.err()).contains("(standard input) cannot be read again");
  }

  /** The service names one row at a time, so each index is one into the shortened request. */
  @Test
  void refusedRowsAreDeadLettersWithTheirOwnTextAndLine() throws IOException {
    Path file = shop.put("a.xml", order(1), order(2), order(3), order(4));
    shop.put("b.xml", order(5), order(6));
    shop.put("c.xml", order(7));
    shop.put("d.xml", order(8));
    cloud.limits().rowErrorsPerReply(1);
    cloud.faults().rejectRows(row -> Set.of(2L, 3L, 7L).contains(row.get("id")));

    Account result = inRequests(deadLetter).succeed();

    assertThat(shop.ids(WRITE_API, "orders")).containsExactly(1, 4, 5, 6, 8);
    assertThat(shop.deadLetters(letters))
        .allMatch(letter -> letter.error().startsWith("BigQuery refused the row"))
        .extracting(DeadLetter::file, DeadLetter::line, DeadLetter::xml)
        .containsExactlyInAnyOrder(
            tuple(file.toString(), 3L, order(2).strip()),
            tuple(file.toString(), 4L, order(3).strip()),
            tuple(inbox.resolve("c.xml").toString(), 2L, order(7).strip()));
    assertThat(result.tables().get(0)).isEqualTo(new Account.Counts("orders", 8, 5, 3, 0));
  }

  @Test
  void filesWithRefusedRowsFailTogetherAndTheOthersAreReplayed() throws IOException {
    for (int id = 1; id <= 60; id++) {
      shop.put(id + ".xml", entries(id, id));
    }
    cloud.faults().rejectRows(row -> (Long) row.get("id") > 20);

    Account result = Rig.of(shop, WRITE_API, bookmarks, inbox).run();

    assertThat(result.errors()).hasSize(40).allMatch(error -> error.contains("BigQuery refused"));
    shop.assertHolds(WRITE_API, ids(1, 20));
    assertThat(cloud.counters().streamsCreated()).as("two tables, twice").isEqualTo(4);
  }

  @Test
  void aFileThatIsOverwrittenBeforeEveryTableHasItIsReported() {
    shop.upload("a.xml", entries(1, 2), badOrder(9));
    cloud
        .faults()
        .on(Call.COMMIT)
        .matching("orders")
        .after(() -> shop.upload("a.xml", entries(3, 4), badOrder(8)));
    cloud.faults().on(Call.COMMIT).matching("refunds").inject(Fault.EXPIRED_STREAM);
    Rig.of(shop, WRITE_API, bookmarks, deadLetter, "--audit", Shop.INBOX).run();

    Rig next = Rig.of(shop, WRITE_API, bookmarks, deadLetter, "--audit", Shop.INBOX);
    next.succeed();

    assertThat(shop.ids(WRITE_API, "orders")).containsExactly(1, 2, 3, 4);
    assertThat(shop.ids(WRITE_API, "refunds")).containsExactly(3, 4);
    assertThat(next.warnings)
        .filteredOn(warning -> warning.contains("lacks an earlier content"))
        .singleElement()
        .asString()
        .contains("a.xml", "refunds");
    assertThat(shop.deadLetters(letters)).hasSize(2);
    assertThat(WRITE_API.rows(shop, "xsdtable_files"))
        .filteredOn(row -> row.get("status").equals("loaded"))
        .extracting(row -> row.get("table_name"))
        .containsExactlyInAnyOrder("orders", "orders", "refunds");
  }

  @Test
  void aRowOutsideThePartitionWindowPointsToLoadJobsWhichTakeIt() throws IOException {
    shop.put("a.xml", order(1), order(2, "<day>1997-05-06</day>"));

    assertThat(shop.load(WRITE_API, "--partition-by", "day", inbox).exits(1).err())
        .contains("a.xml:3: ", "partition window, from 10 years back", "--method load-job");
    assertThat(shop.ids(WRITE_API, "orders")).isEmpty();

    shop.load(LOAD_JOB, "--partition-by", "day", inbox).exits(0);
    assertThat(shop.ids(LOAD_JOB, "orders")).containsExactly(1, 2);
  }

  @ParameterizedTest
  @EnumSource(names = {"WINDOW_FAILS_APPEND", "WINDOW_ENDS_CONNECTION"})
  void rowsOutsideTheWindowAreFoundWhenTheServiceNamesNone(Quirk quirk) throws IOException {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    shop.put(
        "a.xml",
        order(1),
        order(2, "<day>1997-05-06</day>"),
        order(3, "<day>" + today.minusYears(9) + "</day>"));
    shop.put("b.xml", order(4, "<day>" + today.plusYears(2) + "</day>"));
    shop.put("c.xml", order(5, "<day>" + today + "</day>"));
    cloud.quirks(quirk);
    cloud.createTable(
        Shop.ORDERS,
        """
      {"schema": {"fields": [{"name": "DAY", "type": "DATE"}]}, "timePartitioning": {"field": "DAY"}}
      """);

    inRequests(deadLetter).succeed();

    assertThat(shop.ids(WRITE_API, "orders")).containsExactly(1, 3, 5);
    assertThat(shop.deadLetters(letters))
        .hasSize(2)
        .allSatisfy(
            letter ->
                assertThat(letter.error())
                    .contains("outside the allowed bounds", "--method load-job"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TIMESTAMP", "DATETIME"})
  void theWindowIsFoundInColumnsOfDateAndTime(String type) throws IOException {
    cloud.quirks(Quirk.WINDOW_FAILS_APPEND);
    Path schema =
        Files.writeString(
            dir.resolve("t.json"),
            "[{\"name\": \"id\", \"type\": \"INT64\"}, {\"name\": \"day\", \"type\": \""
                + type
                + "\"}]");
    shop.put(
        "a.xml",
        "<r id='1'><day>1969-05-06T10:00:00</day></r>",
        "<r id='2'><day>" + LocalDate.now(ZoneOffset.UTC) + "T10:00:00</day></r>");

    Run.of(
            "load",
            "--schema",
            schema,
            "--row",
            "r",
            "--partition-by",
            "day",
            shop.arguments(WRITE_API, deadLetter, inbox))
        .exits(0);

    assertThat(cloud.table("shop:sales.r").rows())
        .extracting(row -> row.get("id"))
        .containsExactly(2L);
    assertThat(shop.deadLetters(letters)).hasSize(1);
  }

  @Test
  void aRowJustUnderTheRequestLimitLoadsAndOneOverItIsRejectedWithItsSize() throws IOException {
    shop.put(
        "a.xml",
        entries(1, 100),
        order(101).replace("é101", "x".repeat(19_990_000)),
        order(102).replace("é102", "x".repeat(20_000_000)),
        entries(103, 202));

    Rig.of(shop, WRITE_API, deadLetter, inbox).succeed();

    assertThat(cloud.table(Shop.ORDERS).rows())
        .extracting(row -> row.get("id"))
        .hasSize(201)
        .doesNotHaveDuplicates()
        .doesNotContain(102L);
    assertThat(shop.deadLetters(letters))
        .extracting(DeadLetter::error)
        .singleElement()
        .asString()
        .startsWith("the row takes 20,000,007 bytes");
  }

  @Test
  void aTableThatTheWriteApiNoticesLateIsWaitedFor() throws IOException {
    shop.put("a.xml", entries(1, 2));
    cloud.limits().newTableDelay(Duration.ofSeconds(50));

    Rig.of(shop, WRITE_API, inbox).succeed();

    shop.assertHolds(WRITE_API, ids(1, 2));
    assertThat(cloud.counters().calls(Call.CREATE_STREAM)).isGreaterThan(2);
  }

  @Test
  void aNewTableThatIsDeniedAsIfItDidNotExistIsWaitedFor() throws IOException {
    shop.put("a.xml", entries(1, 2));
    cloud.quirks(Quirk.UNKNOWN_TABLES_DENIED);
    cloud.limits().newTableDelay(Duration.ofSeconds(50));
    Faults.Rule append = cloud.faults().on(Call.APPEND).inject(Fault.PERMISSION_DENIED);

    Rig.of(shop, WRITE_API, inbox).succeed();

    assertThat(append.fired()).isOne();
    shop.assertHolds(WRITE_API, ids(1, 2));
  }

  @ParameterizedTest
  @EnumSource(names = {"CREATE_STREAM", "FINALIZE", "COMMIT"})
  void aDenialOnANewTableThatLastsIsReportedInTheServicesWords(Call call) throws IOException {
    shop.put("a.xml", order(1));
    cloud.faults().on(call).always().inject(Fault.PERMISSION_DENIED);

    assertThat(Rig.of(shop, WRITE_API, inbox).run().errors())
        .singleElement()
        .asString()
        .contains("'TABLES_UPDATE_DATA' denied", "needs bigquery.tables.updateData")
        .doesNotContain("unknown");
  }

  @Test
  void aUsedUpStreamQuotaIsWaitedForAndThenReported() throws IOException {
    cloud.limits().streamsPerHour(1);
    shop.load(WRITE_API, shop.put("a.xml", order(1))).exits(0);
    Path next = shop.put("b.xml", order(2));

    assertThat(Rig.of(shop, WRITE_API, next).run().errors())
        .singleElement()
        .asString()
        .contains("a quota of the Write API is used up");

    cloud.advanceClock(Duration.ofMinutes(30));
    Rig later = Rig.of(shop, WRITE_API, next);
    later.succeed();
    assertThat(later.warnings).singleElement().asString().endsWith("is used up; waiting");
    assertThat(shop.ids(WRITE_API, "orders")).containsExactly(1, 2);
  }

  @Test
  void ifOneOfSeveralTablesFailsTheSummarySaysWhichHoldTheRows() throws IOException {
    // A denial on a table without rows would be waited out.
    shop.load(WRITE_API, shop.put("a.xml", order(9).replace("order", "refund"))).exits(0);
    shop.put("a.xml", entries(1, 2));
    cloud.faults().on(Call.COMMIT).matching("refunds").inject(Fault.PERMISSION_DENIED);

    assertThat(shop.load(WRITE_API, inbox).exits(1).err())
        .contains("already in shop:sales.orders;", "orders: 2 rows", "refunds: 0 rows");
    assertThat(shop.ids(WRITE_API, "refunds")).containsExactly(9);
  }

  @Test
  void aCommitThatIsNeverAnsweredIsReportedAsUnknown() throws IOException {
    shop.put("a.xml", order(1));
    cloud.faults().on(Call.COMMIT).always().inject(Fault.LOST_REPLY);

    assertThat(inRequests().run().errors())
        .singleElement()
        .asString()
        .contains("outcome of the commit is unknown", "check whether shop:sales.orders holds");
    assertThat(shop.ids(WRITE_API, "orders")).containsExactly(1);
  }
}
