package dev.xsdtable.runtime.internal.xml;

/** The limits on XML input, which keep memory bounded and time linear. */
public final class XmlLimits {
  /** The most bytes in one record, tag or DOCTYPE, as UTF-8. */
  public static final int MAX_RECORD_BYTES = 64 << 20;

  /** The most elements that may be open at once, in a record or outside the records. */
  public static final int MAX_DEPTH = 1000;

  /** The most attributes of one element, namespace declarations included. */
  public static final int MAX_ATTRIBUTES = 10_000;

  /** The most characters that entities and attribute defaults may add to one stretch of a file. */
  public static final int MAX_EXPANSION = 10_000_000;

  /** The most entities that may be open at once. */
  public static final int MAX_ENTITY_DEPTH = 100;

  private XmlLimits() {}
}
