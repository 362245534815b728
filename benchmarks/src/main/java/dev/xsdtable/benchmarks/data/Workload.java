package dev.xsdtable.benchmarks.data;

import dev.xsdtable.benchmarks.counters.CountersTable;
import dev.xsdtable.benchmarks.orders.OrdersTable;
import dev.xsdtable.benchmarks.statements.StatementsTable;

/**
 * A kind of input: one that is made up, or one that is drawn from the files of a {@link Corpus}.
 */
public enum Workload {
  ORDERS("orders", "Orders/Order", null),
  STATEMENTS("statements", "Document/Stmt/Ntry", null),
  COUNTERS("counters", "measFile/measData/measInfo", null),
  /** Orders, a few to a file. */
  SMALL_FILES("small files", "Orders/Order", null),
  CAMT("camt.053 entries", "Document/BkToCstmrStmt/Stmt/Ntry", "iso20022-camt053"),
  UBL("UBL invoice lines", "Invoice/InvoiceLine", "ubl-invoice"),
  GPX("GPX track points", "gpx/trk/trkseg/trkpt", "gpx"),
  MUSICXML("MusicXML measures", "score-partwise/part/measure", "musicxml"),
  CDA("CDA sections", "ClinicalDocument/component/structuredBody/component/section", "hl7-cda");

  private final String label;
  private final List<String> row;
  private final @Nullable String family;

  Workload(String label, String row, @Nullable String family) {
    this.label = label;
    this.row = List.of(row.split("/", -1));
    this.family = family;
  }

  public String label() {
    return label;
  }

  /** Returns the local names from the root to a row. */
  public List<String> row() {
    return row;
  }

  public String rowTag() {
    return row.get(row.size() - 1).intern();
  }

  /** Returns the level at which rows stand; the root's is 1. */
  public int rowDepth() {
    return row.size();
  }

  /** Returns whether its records come from a corpus. */
  public boolean isReal() {
    return family != null;
  }

  /** Returns the name of a real workload in the corpus. */
  String family() {
    return Objects.requireNonNull(family);
  }

  public boolean holdsOrders() {
    return this == ORDERS || this == SMALL_FILES;
  }

  public Mapping mapping(Corpus corpus) throws IOException {
    return isReal() ? corpus.mapping(this) : table().mapping();
  }

  /** Returns the generated table of a workload that is made up. */
  public TableBinding<?> table() {
    return switch (this) {
      case ORDERS, SMALL_FILES -> GeneratedMapping.binding(OrdersTable.INSTANCE);
      case STATEMENTS -> GeneratedMapping.binding(StatementsTable.INSTANCE);
      case COUNTERS -> GeneratedMapping.binding(CountersTable.INSTANCE);
      default -> throw new IllegalStateException(label + " have no generated code");
    };
  }
}
