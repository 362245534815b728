package dev.xsdtable.runtime.internal.xml;

import java.util.Locale;
import javax.xml.stream.XMLStreamException;

/** XML is past one of the {@link XmlLimits}, although it may be well-formed. */
public final class LimitExceededException extends XMLStreamException {
  private static final long serialVersionUID = 1L;

  private LimitExceededException(String format, int limit) {
    super(String.format(Locale.ROOT, format, limit));
  }

  /** Returns the exception for {@link XmlLimits#MAX_EXPANSION}. */
  public static LimitExceededException expansion() {
    return new LimitExceededException(
        "entity expansion is past the limit of %,d characters", XmlLimits.MAX_EXPANSION);
  }

  /** Returns the exception for {@link XmlLimits#MAX_DEPTH}. */
  public static LimitExceededException depth() {
    return new LimitExceededException(
        "elements are nested deeper than the limit of %,d", XmlLimits.MAX_DEPTH);
  }

  /** Returns the exception for {@link XmlLimits#MAX_ATTRIBUTES}. */
  public static LimitExceededException attributes() {
    return new LimitExceededException(
        "an element has more attributes than the limit of %,d", XmlLimits.MAX_ATTRIBUTES);
  }
}
