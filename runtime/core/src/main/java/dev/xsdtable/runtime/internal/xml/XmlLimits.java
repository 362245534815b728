package dev.xsdtable.runtime.internal.xml;

/** The limits on XML input, which keep memory bounded and time linear. */
public final class XmlLimits {
  /** The most bytes in one record or tag, as UTF-8, however large the heap. */
  public static final int MAX_RECORD_BYTES = 64 << 20;

  /**
   * The most that this heap can take. On its way to a row a record is held as bytes and as
   * characters, in buffers that grow by doubling. Refusing it fails one file, at a known line;
   * running out of memory would fail them all.
   */
  public static final int RECORD_BYTES =
      (int) Math.min(MAX_RECORD_BYTES, Math.max(1, Runtime.getRuntime().maxMemory() >> 24) << 20);

  /** The most bytes in a DOCTYPE, which is parsed again with each chunk. */
  public static final int MAX_DOCTYPE_BYTES = 1 << 20;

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
