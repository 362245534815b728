package dev.xsdtable.runtime.internal.xml;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;

/**
 * Ends no read inside {@code ]]>}. Text may not hold that, but Woodstox sees it only within one
 * buffer, so a record would load or not by where it happens to stand.
 */
final class WholeClosers extends PushbackReader {
  private static final int BRACKETS = 2;

  WholeClosers(Reader in) {
    super(in, BRACKETS);
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    int held = 0;
    while (held < BRACKETS && count > BRACKETS && buffer[offset + count - held - 1] == ']') {
      held++;
    }
    if (held > 0) {
      unread(buffer, offset + count - held, held);
    }
    return count - held;
  }
}
