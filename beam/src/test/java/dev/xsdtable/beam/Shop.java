package dev.xsdtable.beam;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.command.Terminal;
import dev.xsdtable.runtime.internal.command.XsdLoadCommand;
import dev.xsdtable.testing.LocalCloud;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The example's orders in a local cloud, and loads of them on Beam and on one machine. */
public final class Shop {
  public static final String XSD =
      Path.of("../example-orders/src/main/xsd/orders.xsd").toAbsolutePath().toString();
  public static final String TABLES =
      "--xsd " + XSD + " --row Customer=customers --row Order=orders";

  /**
   * How a command ended.
   *
   * @param status its exit status
   * @param err what it said
   */
  public record Exit(int status, String err) {}

  private final LocalCloud cloud;

  /** Creates the bucket {@code b}, and the datasets {@code p:beam} and {@code p:plain}. */
  public Shop(LocalCloud cloud) {
    this.cloud = cloud;
    cloud.createBucket("b");
    cloud.createDataset("p:beam");
    cloud.createDataset("p:plain");
  }

  /** Returns a document with one customer and these orders, of which every tenth has no freight. */
  public static String document(int first, int count) {
    StringBuilder xml = new StringBuilder("<Root>\n<Customers>\n");
    xml.append("<Customer CustomerID='C" + first + "'><CompanyName>Fjørd &amp; Co</CompanyName>")
        .append("<CustomerSince>2020-01-01</CustomerSince><Address><Street>s</Street>")
        .append("<City>c</City><PostalCode>01</PostalCode></Address></Customer>\n")
        .append("</Customers>\n<Orders>\n");
    Instant week = Instant.now().truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(7));
    for (int id = first; id < first + count; id++) {
      xml.append("<Order OrderID='" + id + "'><CustomerID>C" + first + "</CustomerID>")
          .append(
              "<OrderDate>"
                  + week.plus(Duration.ofDays(id % 7)).plusNanos(1000L * id)
                  + "</OrderDate>")
          .append("<Line><Product>Tea ☕ " + id + "</Product><Quantity>" + id % 9 + "</Quantity>")
          .append("<UnitPrice>17.45</UnitPrice></Line><ShipInfo><ShipVia>sea</ShipVia>")
          .append("<Freight>" + id % 10 + ".00</Freight><ShipCity>Nordvåg</ShipCity>")
          .append("<ShipPostalCode>04110</ShipPostalCode></ShipInfo></Order>\n");
    }
    return xml.append("</Orders>\n</Root>\n").toString();
  }

  /** Returns a document in which one order's number is not one. */
  public static String withBadOrder(String document, int id) {
    return document.replace("OrderID='" + id + "'", "OrderID='4,50'");
  }

  /** Stores a file under {@code gs://b/in/}. */
  public void put(String name, String content) {
    cloud.putObject("gs://b/in/" + name, content);
  }

  /** Returns the words of a command line, and the flags that point it at the cloud. */
  public String[] args(String line) {
    Stream<String> words = Stream.of(line.replace(XSD, "\0").split(" ", -1));
    return cloud
        .loaderArguments(words.map(word -> word.replace("\0", XSD)).toArray(String[]::new))
        .toArray(String[]::new);
  }

  /** Runs the pipeline's main class on the direct runner. */
  public Exit beam(String line) {
    return capture(err -> BeamLoader.execute(err, err, args(line)));
  }

  /** Runs {@code xsdtable load}. */
  public Exit plain(String line) {
    return capture(
        err ->
            new XsdLoadCommand()
                .execute(new Terminal(InputStream.nullInputStream(), err, err, false), args(line)));
  }

  /** Runs a command that prints, and returns its exit status. */
  public static Exit capture(Function<PrintStream, Integer> command) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = command.apply(new PrintStream(err, true, UTF_8));
    return new Exit(status, err.toString(UTF_8));
  }

  /** Returns a table's rows as sorted text, without the time of their load. */
  public List<String> rows(String table) {
    return cloud.table("p:" + table).rows().stream()
        .map(row -> row.toString().replaceAll("_loaded_at=[^,}]+", ""))
        .sorted()
        .toList();
  }

  /** Returns the numbers of the orders that Beam has loaded, in order. */
  public List<Integer> orderIds() {
    return cloud.table("p:beam.orders").rows().stream()
        .map(row -> ((Long) row.get("OrderID")).intValue())
        .sorted()
        .toList();
  }

  /** Returns the lines of the objects in a folder, hidden ones too. */
  public List<String> lines(String folder) {
    return cloud.objects(folder).stream()
        .flatMap(uri -> new String(cloud.object(uri), UTF_8).lines())
        .toList();
  }

  /** Returns so many numbers from {@code first} on. */
  public static List<Integer> ids(int first, int count) {
    return IntStream.range(first, first + count).boxed().toList();
  }
}
