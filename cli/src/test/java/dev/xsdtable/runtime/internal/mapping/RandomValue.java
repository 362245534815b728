package dev.xsdtable.runtime.internal.mapping;

import java.util.Locale;

/** Simple types, each with its nth value as XML spells it and as a row does. */
enum RandomValue {
  STRING("xs:string", " é&amp;%d ", " é&%d "),
  TOKEN("xs:token", "  t  %d ", "t %d"),
  INT("xs:int", "+0%d", "%d"),
  UNSIGNED_LONG("xs:unsignedLong", "1844674407370%07d", "1844674407370%07d"),
  DECIMAL("xs:decimal", "-%d.0000000000010", "-%d.000000000001"),
  DOUBLE("xs:double", "%d5E-1", "%d.5"),
  BOOLEAN("xs:boolean", "0", "false"),
  DATE("xs:date", "%04d-02-28", "%04d-02-28"),
  DATE_TIME("xs:dateTime", "%04d-03-01T14:00:00+02:00", "%04d-03-01T12:00:00Z"),
  HEX("xs:hexBinary", "00ff", "AP8="),
  LIST("ints", " %d\t-7 ", "%d -7"),
  UNION("either", "%d", "%d");

  final String xsdName;
  private final String inXml;
  private final String inRow;

  RandomValue(String xsdName, String inXml, String inRow) {
    this.xsdName = xsdName;
    this.inXml = inXml;
    this.inRow = inRow;
  }

  String inXml(int n) {
    return String.format(Locale.ROOT, inXml, n);
  }

  String inRow(int n) {
    return String.format(Locale.ROOT, inRow, n);
  }
}
