package dev.xsdtable.runtime.internal.xml;

import org.jspecify.annotations.Nullable;

/** The markup in which {@code <} is an ordinary character. */
public enum Section {
  COMMENT("<!--", "-->", "comment"),
  CDATA("<![CDATA[", "]]>", "CDATA section"),
  INSTRUCTION("<?", "?>", "processing instruction");

  private final String opener;
  private final String closer;
  private final String label;

  Section(String opener, String closer, String label) {
    this.opener = opener;
    this.closer = closer;
    this.label = label;
  }

  /** Returns the section that opens at this {@code <}, if one does. */
  public static @Nullable Section at(byte[] text, int at, int to) {
    if (to - at < 2 || (text[at + 1] != '!' && text[at + 1] != '?')) {
      return null;
    }
    for (Section section : values()) {
      if (Bytes.startsWith(text, at, to, section.opener)) {
        return section;
      }
    }
    return null;
  }

  public String opener() {
    return opener;
  }

  public String closer() {
    return closer;
  }

  /** Returns the end of the section that opens here, or {@link Markup#INCOMPLETE}. */
  public int end(byte[] text, int at, int to) {
    int close = Bytes.indexOf(text, at + opener.length(), to, closer);
    return close < 0 ? Markup.INCOMPLETE : close + closer.length();
  }

  @Override
  public String toString() {
    return label;
  }
}
