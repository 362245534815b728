package dev.xsdtable.benchmarks.data;

import dev.xsdtable.benchmarks.counters.bigquery.CountersTable;
import dev.xsdtable.benchmarks.orders.bigquery.OrdersTable;
import dev.xsdtable.benchmarks.statements.bigquery.StatementsTable;
import dev.xsdtable.runtime.generated.GeneratedMapping;
import dev.xsdtable.runtime.internal.step.typed.TableBinding;
import dev.xsdtable.schema.internal.Mappings;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
  CDA("CDA sections", "ClinicalDocument/component/structuredBody/component/section", "hl7-cda"),
  SAF_T("SAF-T transactions", "AuditFile/GeneralLedgerEntries/Journal/Transaction", "saf-t");

  private final String label;
  private final String path;
  private final String rowTag;
  private final int rowDepth;
  private final @Nullable String family;

  Workload(String label, String path, @Nullable String family) {
    this.label = label;
    this.path = path;
    this.rowTag = path.substring(path.lastIndexOf('/') + 1).intern();
    this.rowDepth = path.split("/", -1).length;
    this.family = family;
  }

  public String label() {
    return label;
  }

  /** Returns the local names from the root to a row. */
  public List<String> row() {
    return List.of(path.split("/", -1));
  }

  public String rowTag() {
    return rowTag;
  }

  /** Returns the level at which rows stand; the root's is 1. */
  public int rowDepth() {
    return rowDepth;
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

  /** Returns whether its input can be made: a corpus need not have every format. */
  public boolean isAvailable(Corpus corpus) throws IOException {
    return !isReal() || corpus.has(this);
  }

  public Path xsd(Corpus corpus) throws IOException {
    return isReal() ? corpus.xsd(this) : Path.of(ownXsd());
  }

  private String ownXsd() {
    return "benchmarks/src/main/xsd/" + label + ".xsd";
  }

  public Mapping mapping(Corpus corpus) throws IOException {
    return isReal() ? corpus.mapping(this) : table().mapping();
  }

  /** Returns the mapping of a workload that is made up, with a linked table for each array. */
  public Mapping linked() {
    return Mappings.build(
        MappingSettings.builder()
            .xsds(List.of(ownXsd()))
            .tables(List.of(TableSettings.builder().row(path).build()))
            .relational(true)
            .build());
  }

  /** Returns a mapping whose rows are linked to a second table, with the root as its one row. */
  public Mapping underItsRoot() {
    return Mappings.build(
        MappingSettings.builder()
            .xsds(List.of(ownXsd()))
            .tables(
                List.of(
                    TableSettings.builder().row(path).build(),
                    TableSettings.builder().name("parent").row("/" + row().get(0)).build()))
            .link(true)
            .build());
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
