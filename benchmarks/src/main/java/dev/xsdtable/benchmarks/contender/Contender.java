package dev.xsdtable.benchmarks.contender;

import dev.xsdtable.benchmarks.data.Workload;

/** A way to read XML. All use one thread, unless their name says otherwise. */
public enum Contender {
  BARE_SCAN("Bare Aalto scan"),
  PUGIXML("pugixml (C++), parsing alone"),
  INFLATE("Inflating alone"),
  READER("xsdtable: file to row batches"),
  TWO_THREADS("xsdtable: the same, two threads"),
  PARSER_WAY("xsdtable: the same, the parser's way"),
  LINKED("xsdtable: the same, arrays as linked tables"),
  UNDER_A_PARENT("xsdtable: the same, linked to one parent"),
  REPAIR("xsdtable: the same, with --repair"),
  NDJSON("xsdtable: file to NDJSON"),
  TYPED("xsdtable: typed way, identity transform"),
  JAXB("JAXB unmarshalling alone"),
  JAXB_TO_PROTO("JAXB with JsonToProtoMessage"),
  SPARK("Spark XML source"),
  BEAM("Beam XmlIO"),
  XMLTODICT("xmltodict");

  private final String label;

  Contender(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  public boolean isOurs() {
    return label.startsWith("xsdtable");
  }

  /** Returns whether it runs in a JVM, and so needs to warm up. */
  public boolean isJava() {
    return this != PUGIXML && this != XMLTODICT;
  }

  /** Returns whether it can read the workload: two peers need code written for each schema. */
  public boolean reads(Workload workload) {
    return switch (this) {
      case JAXB_TO_PROTO, BEAM -> workload.holdsOrders();
      case TWO_THREADS -> workload != Workload.SMALL_FILES;
      case UNDER_A_PARENT -> workload == Workload.ORDERS;
      case LINKED -> !workload.holdsOrders();
      default -> true;
    };
  }
}
