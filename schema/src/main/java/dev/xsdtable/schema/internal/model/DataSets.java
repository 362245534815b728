package dev.xsdtable.schema.internal.model;

import javax.xml.XMLConstants;

/** What .NET writes round the rows of a DataSet: its schema, and a diffgram's change tracking. */
public final class DataSets {
  public static final String MSDATA = "urn:schemas-microsoft-com:xml-msdata";
  public static final String DIFFGRAM = "urn:schemas-microsoft-com:xml-diffgram-v1";

  private DataSets() {}

  /** Returns whether the attributes of a namespace are bookkeeping, such as {@code diffgr:id}. */
  public static boolean isBookkeeping(String namespace) {
    return namespace.equals(DIFFGRAM) || namespace.equals(MSDATA);
  }

  /** Returns whether an element holds earlier versions of rows, or errors about them. */
  public static boolean isHistory(String namespace, String localName) {
    return namespace.equals(DIFFGRAM) && (localName.equals("before") || localName.equals("errors"));
  }

  public static boolean isSchema(String namespace, String localName) {
    return localName.equals("schema") && namespace.equals(XMLConstants.W3C_XML_SCHEMA_NS_URI);
  }
}
