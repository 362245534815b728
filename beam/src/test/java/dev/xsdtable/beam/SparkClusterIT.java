package dev.xsdtable.beam;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.etl.FreightPipelines;
import com.acme.orders.bigquery.Loader;
import dev.xsdtable.beam.Shop.Exit;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The job jar on a standalone Spark cluster: a master and two workers, each a process. */
@ExtendWith(LocalCloudExtension.class)
class SparkClusterIT {
  private static Spark spark;
  private static String master;

  @BeforeAll
  static void startCluster() throws IOException, InterruptedException {
    spark = new Spark("cluster");
    master = spark.startCluster(2);
  }

  @AfterAll
  static void stopCluster() {
    spark.close();
  }

  @Test
  void givesTheRowsOfOneMachineThoughExecutorsDie(LocalCloud cloud) throws Exception {
    Shop shop = new Shop(cloud);
    for (int file = 0; file < 300; file++) {
      shop.put("small-" + file + ".xml", Shop.document(40 * file, 40));
    }
    shop.put("large.xml", Shop.withBadOrder(Shop.document(12_000, 48_000), 50_000));
    String load =
        "--xsd "
            + Shop.XSD
            + " --row Order=orders --partition-by OrderDate:DAY --provenance gs://b/in/*.xml";
    AtomicBoolean killedWhileStaging = new AtomicBoolean();
    AtomicBoolean killedAfterCommit = new AtomicBoolean();
    cloud
        .faults()
        .on(Call.FINALIZE)
        .skip(5)
        .after(() -> killedWhileStaging.set(spark.killExecutor(0)));
    // The commit is made, but its step dies before it hears so.
    cloud
        .faults()
        .on(Call.COMMIT)
        .after(
            () ->
                killedAfterCommit.set(IntStream.of(0, 1).filter(spark::killExecutor).count() > 0));

    Exit exit =
        submit(
            "load",
            List.of(Spark.JOB_JAR),
            shop.args(load + " --to p:beam --dead-letter gs://b/bad --task-bytes 2000000"));

    assertThat(exit.status()).as(exit.err()).isZero();
    assertThat(exit.err())
        .contains("Lost executor", "301 files loaded", "orders: 59,999 rows, 1 rejected");
    assertThat(killedWhileStaging).isTrue();
    assertThat(killedAfterCommit).isTrue();
    assertThat(cloud.counters().calls(Call.COMMIT)).isGreaterThan(1);
    assertThat(cloud.table("p:beam.orders").partitioning()).contains("OrderDate:DAY");
    assertThat(shop.plain(load + " --to p:plain --dead-letter gs://b/plain").status()).isZero();
    assertThat(shop.rows("beam.orders")).hasSize(59_999).isEqualTo(shop.rows("plain.orders"));
    assertThat(shop.lines("gs://b/bad/2")).hasSize(1).isEqualTo(shop.lines("gs://b/plain/"));
  }

  @Test
  void runsAUsersJarWithATypedStepAndReportsAFailedFile(LocalCloud cloud, @TempDir Path dir)
      throws Exception {
    Shop shop = new Shop(cloud);
    shop.put("a.xml", Shop.document(0, 20));
    shop.put("b.xml", Shop.withBadOrder(Shop.document(20, 20), 21));
    String jar = dir.resolve("pipeline.jar").toString();
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cf", jar, "-C", location(FreightPipelines.class), "com/acme");

    Exit exit =
        submit(
            "typed",
            List.of(
                "--jars",
                Spark.JOB_JAR + "," + location(Loader.class),
                "--class",
                FreightPipelines.class.getName(),
                jar),
            shop.args("gs://b/in/ --to p:beam --bookmarks gs://b/marks"));

    assertThat(exit.err())
        .contains("gs://b/in/b.xml:7: Order/@OrderID", "1 file loaded, 1 failed")
        .contains("orders: 18 rows, 0 rejected, 2 dropped by user code");
    assertThat(exit.status()).isEqualTo(1);
    assertThat(shop.orderIds())
        .isEqualTo(Shop.ids(0, 20).stream().filter(id -> id % 10 > 0).toList());
  }

  /** One table has a TIME, for which Spark needs a schema of its own, and the other has none. */
  @Test
  void writesParquetThatSparkReads(LocalCloud cloud, @TempDir Path dir) throws Exception {
    Shop shop = new Shop(cloud);
    Path xsd =
        Files.writeString(
            dir.resolve("feed.xsd"),
            """
            <schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="feed"><complexType>
              <sequence maxOccurs="unbounded">
                <element name="plain"><complexType><sequence>
                  <element name="item" minOccurs="0" maxOccurs="unbounded"><complexType>
                    <attribute name="text" type="string"/><attribute name="price" type="decimal"/>
                    <attribute name="big" type="decimal"/><attribute name="at" type="dateTime"/>
                    <attribute name="local" type="dateTime"/><attribute name="day" type="date"/>
                    <attribute name="ok" type="boolean"/><attribute name="raw" type="hexBinary"/>
                  </complexType></element></sequence>
                  <attribute name="id" type="int" use="required"/>
                </complexType></element>
                <element name="timed"><complexType><sequence>
                  <element name="time" type="time" maxOccurs="unbounded"/></sequence>
                  <attribute name="price" type="decimal"/><attribute name="at" type="dateTime"/>
                </complexType></element>
              </sequence></complexType></element></schema>
            """);
    String timed = "<timed price='1' at='2026-03-02T10:00:00Z'><time>00:00:01.5</time></timed>";
    shop.put("a.xml", "<feed><plain id='1'/>" + timed + "</feed>");
    shop.put(
        "b.xml",
        "<feed><plain id='2'><item/><item text='é' price='-4.5' big='0.1234567890123456789'"
            + " at='2026-03-02T10:00:00+01:00' local='2026-03-02T10:00:00' day='2026-03-02'"
            + (" ok='true' raw='00FF'/></plain>" + timed + "</feed>"));
    Path out = dir.resolve("out");

    Exit exit =
        submit(
            "parquet",
            List.of(Spark.JOB_JAR),
            shop.args(
                ("--xsd " + xsd + " --row plain --row timed --to parquet:" + out)
                    + " --type item/@price=NUMERIC --type item/@local=DATETIME"
                    + " --task-bytes 1 gs://b/in/"));

    assertThat(exit.status()).as(exit.err()).isZero();
    assertThat(exit.err()).contains("plain.item.big: digits finer than the column holds");
    assertThat(out.resolve("plain").toFile().list()).hasSize(1);
    String timedRow =
        "{\"time\":[1500000],\"price\":1.000000000000000000,\"at\":\"2026-03-02T10:00:00.000Z\"}";
    assertThat(spark.readParquet(List.of(out + "/plain", out + "/timed")))
        .containsExactlyInAnyOrder(
            "struct<item:array<struct<text:string,price:decimal(38,9),big:decimal(38,18),"
                + "at:timestamp,local:timestamp_ntz,day:date,ok:boolean,raw:binary>>,id:bigint>",
            "{\"item\":[],\"id\":1}",
            """
            {"item":[{},{"text":"é","price":-4.500000000,"big":0.123456789012345678,\
            "at":"2026-03-02T09:00:00.000Z","local":"2026-03-02T10:00:00.000","day":"2026-03-02",\
            "ok":true,"raw":"AP8="}],"id":2}\
            """,
            "struct<time:array<bigint>,price:decimal(38,18),at:timestamp>",
            timedRow,
            timedRow);
  }

  private static Exit submit(String name, List<String> job, String... args) throws Exception {
    List<String> all =
        new ArrayList<>(List.of("--master", master, "--conf", "spark.default.parallelism=8"));
    all.addAll(job);
    all.add("--runner=SparkRunner");
    Collections.addAll(all, args);
    return spark.submit(name, Spark.QUICK_START, all);
  }

  private static String location(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }
}
