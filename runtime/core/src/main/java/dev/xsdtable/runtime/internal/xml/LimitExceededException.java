package dev.xsdtable.runtime.internal.xml;

import java.util.Locale;
import javax.xml.stream.XMLStreamException;

/** XML is past one of the {@link XmlLimits}, although it may be well-formed. */
public final class LimitExceededException extends XMLStreamException {
  private static final long serialVersionUID = 1L;

  private LimitExceededException(String before, int limit, String after) {
    super(String.format(Locale.ROOT, "%s the limit of %,d%s", before, limit, after));
  }

  /** Returns the exception for {@link XmlLimits#MAX_EXPANSION}. */
  public static LimitExceededException expansion() {
    return new LimitExceededException(
        "entity expansion is past", XmlLimits.MAX_EXPANSION, " characters");
  }

  /** Returns the exception for {@link XmlLimits#MAX_DEPTH}. */
  public static LimitExceededException depth() {
    return new LimitExceededException("elements are nested deeper than", XmlLimits.MAX_DEPTH, "");
  }

  /** Returns the exception for {@link XmlLimits#MAX_ATTRIBUTES}. */
  public static LimitExceededException attributes() {
    return new LimitExceededException(
        "an element has more attributes than", XmlLimits.MAX_ATTRIBUTES, "");
  }
}
