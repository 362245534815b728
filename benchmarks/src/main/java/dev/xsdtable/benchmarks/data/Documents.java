package dev.xsdtable.benchmarks.data;

import java.time.Instant;
import java.util.List;
import java.util.Random;

/** Makes up a workload's XML, indented, and the same on every run. */
public final class Documents implements Records {
  private static final List<String> NAMES =
      List.of(
          "Harbour Provisions",
          "Ortiz &amp; Daughters",
          "Northgate Hardware",
          "Bäckerei Lindner",
          "Blue Heron Books",
          "Summit Cycle Supply",
          "Old Mill Grocers",
          "Kestrel Print Works");
  private static final List<String> CITIES =
      List.of("Portland", "Leeds", "Utrecht", "Lyon", "Dunedin", "Halifax", "Turin", "Bergen");
  private static final List<String> COUNTRIES = List.of("US", "GB", "NL", "FR", "NZ", "CA");
  private static final int ENTRIES_IN_STATEMENT = 200;

  private final Workload workload;
  private final Random random = new Random(1);
  private final StringBuilder xml = new StringBuilder();
  private int depth;
  private long records;

  public Documents(Workload workload) {
    this.workload = workload;
  }

  @Override
  public String header() {
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        + switch (workload) {
          case ORDERS, SMALL_FILES -> "<Orders>\n";
          case STATEMENTS -> "<Document xmlns=\"urn:example:statements\">\n";
          case COUNTERS -> "<measFile xmlns=\"urn:example:counters\">\n  <measData>\n";
          default -> throw notMadeUp();
        };
  }

  @Override
  public String footer() {
    return switch (workload) {
      case ORDERS, SMALL_FILES -> "</Orders>\n";
      case STATEMENTS -> "  </Stmt>\n</Document>\n";
      case COUNTERS -> "  </measData>\n</measFile>\n";
      default -> throw notMadeUp();
    };
  }

  @Override
  public String next() {
    xml.setLength(0);
    depth = workload.rowDepth() - 1;
    switch (workload) {
      case ORDERS, SMALL_FILES -> order();
      case STATEMENTS -> entry();
      case COUNTERS -> measurement();
      default -> throw notMadeUp();
    }
    records++;
    return xml.toString();
  }

  private IllegalStateException notMadeUp() {
    return new IllegalStateException(workload.label() + " come from a corpus");
  }

  private void order() {
    open("Order");
    leaf("CustomerID", "C" + digits(4));
    leaf("EmployeeID", random.nextInt(1, 200));
    leaf("OrderDate", instant());
    leaf("RequiredDate", instant());
    open(random.nextInt(10) == 0 ? "ShipInfo" : "ShipInfo ShippedDate=\"" + instant() + "\"");
    leaf("ShipVia", random.nextInt(1, 4));
    leaf("Freight", money());
    leaf("ShipName", pick(NAMES));
    leaf("ShipAddress", street());
    leaf("ShipCity", pick(CITIES));
    if (random.nextInt(4) > 0) {
      leaf("ShipRegion", "R" + digits(2));
    }
    leaf("ShipPostalCode", digits(5));
    leaf("ShipCountry", pick(COUNTRIES));
    close("ShipInfo", "Order");
  }

  private void entry() {
    if (records % ENTRIES_IN_STATEMENT == 0) {
      xml.append(records == 0 ? "" : "  </Stmt>\n").append("  <Stmt>\n");
      leaf("Id", "S-" + digits(8));
      account("Acct");
    }
    boolean credit = random.nextBoolean();
    open("Ntry");
    leaf("NtryRef", digits(9));
    leaf("Amt Ccy=\"EUR\"", money());
    leaf("CdtDbtInd", credit ? "CRDT" : "DBIT");
    leaf("RvslInd", random.nextInt(50) == 0);
    leaf("Sts", "BOOK");
    for (String date : List.of("BookgDt", "ValDt")) {
      open(date);
      leaf("Dt", instant().substring(0, 10));
      close(date);
    }
    open("NtryDtls");
    for (int i = random.nextInt(5) == 0 ? 2 : 1; i > 0; i--) {
      transaction(credit ? "Dbtr" : "Cdtr");
    }
    close("NtryDtls", "Ntry");
  }

  private void transaction(String party) {
    open("TxDtls", "Refs");
    leaf("EndToEndId", "E2E-" + digits(9));
    close("Refs");
    open("AmtDtls", "InstdAmt");
    leaf("Amt Ccy=\"EUR\"", money());
    close("InstdAmt", "AmtDtls");
    open("RltdPties", party);
    leaf("Nm", pick(NAMES));
    open("PstlAdr");
    leaf("Ctry", pick(COUNTRIES));
    leaf("AdrLine", street());
    leaf("AdrLine", digits(5) + " " + pick(CITIES));
    close("PstlAdr", party);
    account(party + "Acct");
    close("RltdPties");
    open("RmtInf");
    leaf("Ustrd", "Invoice " + digits(7) + " of " + instant().substring(0, 10));
    close("RmtInf", "TxDtls");
  }

  private void account(String tag) {
    open(tag, "Id");
    leaf("IBAN", "NL" + digits(2) + "BANK0" + digits(9));
    close("Id", tag);
  }

  private void measurement() {
    open("measInfo measInfoId=\"Cell" + digits(3) + "\" jobId=\"" + digits(4) + "\"");
    line("<granPeriod duration=\"PT900S\" endTime=\"" + instant() + "\"/>");
    int counters = random.nextInt(6, 13);
    for (int p = 1; p <= counters; p++) {
      leaf("measType p=\"" + p + "\"", "pmRadioCounter" + digits(3));
    }
    for (int cells = random.nextInt(3, 7); cells > 0; cells--) {
      open(
          "measValue measObjLdn=\"Node=%s,Cell=%s\" band=\"%s\" load=\"0.%s\" suspect=\"%s\""
              .formatted(digits(5), digits(3), digits(2), digits(3), random.nextInt(20) == 0));
      for (int p = 1; p <= counters; p++) {
        leaf("r p=\"" + p + "\"", digits(random.nextInt(1, 7)));
      }
      close("measValue");
    }
    close("measInfo");
  }

  private void open(String... tags) {
    for (String tag : tags) {
      line("<" + tag + ">");
      depth++;
    }
  }

  private void close(String... names) {
    for (String name : names) {
      depth--;
      line("</" + name + ">");
    }
  }

  private void leaf(String tag, Object value) {
    line("<" + tag + ">" + value + "</" + tag.split(" ", 2)[0] + ">");
  }

  private void line(String text) {
    xml.append("  ".repeat(depth)).append(text).append('\n');
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private int digits(int count) {
    int least = (int) Math.pow(10, count - 1);
    return random.nextInt(least, 10 * least);
  }

  private String money() {
    return random.nextInt(5000) + "." + digits(2);
  }

  private String street() {
    return digits(3) + " " + pick(CITIES) + " Road";
  }

  private String instant() {
    return Instant.ofEpochSecond(1_704_067_200L + random.nextInt(31_536_000)).toString();
  }
}
