package dev.xsdtable.runtime.internal.load;

import static dev.xsdtable.runtime.internal.load.Producer.BY_FILE;
import static dev.xsdtable.runtime.internal.load.Producer.BY_ID;
import static dev.xsdtable.runtime.internal.load.Producer.LINKED;
import static dev.xsdtable.runtime.internal.load.Sink.DUCKDB;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Content that a corrected table has had before: a file that reverts, is copied, or is moved. */
class ReturningContentTest extends ShopTestBase {
  private static final String SKIP = "--skip-copies";

  private Producer producer;

  @BeforeEach
  void nestOrders() throws IOException {
    producer = new Producer(shop, true);
  }

  private String load(Sink sink, Object... more) {
    return shop.load(sink, LINKED, bookmarks, List.of(more)).exits(0).err();
  }

  @ParameterizedTest
  @EnumSource(names = {"DUCKDB", "WRITE_API"})
  void aCopyTakesBackTheCorrectionOfItsOriginal(Sink sink) throws IOException {
    producer.send("a.xml", "1a");
    load(sink, BY_ID, SKIP, inbox);
    producer.send("b.xml", "1b");
    load(sink, BY_ID, SKIP, inbox);
    producer.send("c.xml", "1a");

    assertThat(load(sink, BY_ID, SKIP, inbox)).contains("c.xml: it is a copy of", "but loads");
    producer.assertHeld(sink, "1a");

    producer.send("d.xml", "1a");
    assertThat(load(sink, BY_ID, SKIP, inbox)).contains("d.xml: skipped", "0 files loaded");
  }

  @ParameterizedTest
  @CsvSource({"1a 1b 1a, 1a", "1a 1a 1b, 1b", "1b 1a 1a, 1a"})
  void copiesInOneLoadTakeEffectInTheirOrderAndOnlyOnce(String sent, String held)
      throws IOException {
    String[] words = sent.split(" ", -1);
    for (int i = 0; i < words.length; i++) {
      producer.send(i + ".xml", words[i]);
    }

    assertThat(load(DUCKDB, BY_ID, SKIP, inbox)).contains("2 files loaded, 1 skipped");
    assertThat(load(DUCKDB, BY_ID, SKIP, inbox)).contains("0 files loaded, 3 skipped");
    producer.assertHeld(DUCKDB, held);
  }

  @Test
  void aRenamedFileDoesNotTakeBackItsCorrection() throws IOException {
    Path first = producer.send("a.xml", "1a");
    producer.send("b.xml", "1b");
    load(DUCKDB, BY_ID, SKIP, inbox);
    Files.move(first, inbox.resolve("z.xml"));

    assertThat(load(DUCKDB, BY_ID, SKIP, inbox)).contains("z.xml: skipped");
    producer.assertHeld(DUCKDB, "1b");
  }

  @ParameterizedTest
  @EnumSource(names = {"DUCKDB", "WRITE_API"})
  void aFileBehindALinkThatHasMovedIsStillCorrected(Sink sink) throws IOException {
    producer.send("a.xml", "1a");
    Path link = Files.createSymbolicLink(dir.resolve("current"), inbox);
    load(sink, BY_FILE, link);
    Path moved = Files.move(inbox, dir.resolve("moved"));
    Files.delete(link);
    Files.createSymbolicLink(link, moved);

    assertThat(load(sink, BY_FILE, SKIP, link)).contains("0 files loaded, 1 skipped");
    producer.assertHeld(sink, "1a");

    Files.createDirectory(inbox);
    Files.move(
        producer.send("a.xml", "2b"), moved.resolve("a.xml"), StandardCopyOption.REPLACE_EXISTING);
    assertThat(load(sink, BY_FILE, SKIP, link)).doesNotContain("older");
    producer.assertHeld(sink, "2b");
  }

  /** Here an order's id is optional, and {@code 0x} is an order without one. */
  private void sendWithoutKeys(String name, int second, String words) throws IOException {
    Files.writeString(shop.xsd(), Shop.read(shop.xsd()).replace(" use=\"required\"", ""));
    Producer.put(shop, name, second, Producer.families(words).replace("<order id='0'", "<order"));
  }

  private void assertOrders(Sink sink, String words) {
    for (String table : List.of("orders", "line", "part")) {
      assertThat(Producer.notes(shop, sink, table))
          .as(table)
          .isEqualTo(Producer.expected(table, words));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DUCKDB", "WRITE_API"})
  void rowsWithoutAKeyAreCountedAndNotLoadedAgain(Sink sink) throws IOException {
    sendWithoutKeys("a.xml", 1, "0x 1a");
    assertThat(load(sink, BY_ID, inbox))
        .contains("orders.id: the key is NULL in 1 row, which no correction can replace")
        .doesNotContain("every row");
    sendWithoutKeys("a.xml", 2, "1b");
    load(sink, BY_ID, inbox);
    sendWithoutKeys("a.xml", 3, "0x 1a");

    assertThat(load(sink, BY_ID, inbox))
        .contains("orders: 1 row, 0 rejected, 1 removed\n", "not loaded again")
        .doesNotContain("user code");
    assertOrders(sink, "0x 1a");
  }

  @Test
  void norAreTheyWithACopyThatLoads() throws IOException {
    sendWithoutKeys("a.xml", 1, "0x 1a");
    sendWithoutKeys("b.xml", 2, "1b");
    load(DUCKDB, BY_ID, SKIP, inbox);
    sendWithoutKeys("c.xml", 3, "0x 1a");

    load(DUCKDB, BY_ID, SKIP, inbox);
    assertOrders(DUCKDB, "0x 1a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"orders", "line"})
  void butATableThatWasDroppedSinceGetsThemAgain(String table) throws IOException {
    sendWithoutKeys("a.xml", 1, "0x 1a");
    load(DUCKDB, BY_ID, inbox);
    sendWithoutKeys("a.xml", 2, "1b");
    load(DUCKDB, BY_ID, inbox);
    DUCKDB.drop(shop, table);
    load(DUCKDB, BY_ID, inbox);
    sendWithoutKeys("a.xml", 3, "0x 1a");

    load(DUCKDB, BY_ID, inbox);
    assertOrders(DUCKDB, "0x 1a");
  }

  @Test
  void aKeyThatIsNullInEveryRowDrawsAWarning() throws IOException {
    sendWithoutKeys("a.xml", 1, "0x 0y");

    assertThat(load(DUCKDB, BY_ID, inbox)).contains("warning: orders.id is NULL in every row");
  }
}
