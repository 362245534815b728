package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.files.BulkInputStream;
import dev.xsdtable.runtime.internal.read.route.RowNames;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Markup;
import java.io.InputStream;

/**
 * A chunk's text for Aalto, less the records that the fast way has read.
 *
 * <p>A parser cannot be moved, but it reads no further than it must. So each read here stops after
 * a start tag that may be a row's. If that row and its neighbours are then read the fast way, the
 * parser is given an end tag, and goes on behind the last of them.
 */
final class SkippingInput extends BulkInputStream {
  private final byte[] text;
  private final RowNames rowNames;

  /** The next byte to be read, and how far the text may be read without a look at it. */
  private int at;

  private int free;

  /** The end of the last tag at which a read was to stop. */
  private int pause;

  /** The part of an end tag that is read before the text goes on. */
  private int endTagAt;

  private int endTagEnd;

  /** How many bytes have been left out. */
  private int skipped;

  SkippingInput(Chunk chunk, RowNames rowNames) {
    super(InputStream.nullInputStream());
    this.text = chunk.text();
    this.rowNames = rowNames;
    this.free = chunk.bodyStart();
  }

  /** Returns the place in the chunk of one of the parser's offsets since the last skip. */
  int place(long offset) {
    return (int) offset + skipped;
  }

  /** Returns whether nothing has been read beyond a place, so that a skip may start there. */
  boolean standsAt(int place) {
    return at == place;
  }

  /**
   * Goes on at a later place, from the end of a start tag.
   *
   * @param recordEnd the end of the tag's own element
   */
  void skip(int recordEnd, int to) {
    endTagEnd = recordEnd;
    endTagAt = recordEnd == at ? recordEnd : Bytes.lastIndexOf(text, at, recordEnd, '<');
    skipped += to - at - (endTagEnd - endTagAt);
    at = to;
  }

  /** Lets the parser read the record that starts at a place without a stop. */
  void release(int record) {
    free = Math.max(free, Markup.elementEnd(text, record, text.length));
  }

  @Override
  public int read(byte[] buffer, int from, int length) {
    if (endTagAt < endTagEnd) {
      int count = Math.min(length, endTagEnd - endTagAt);
      System.arraycopy(text, endTagAt, buffer, from, count);
      endTagAt += count;
      return count;
    }
    int end = at + Math.min(length, text.length - at);
    if (free < end) {
      end = Math.min(end, stop(Math.max(at, free), end));
    }
    int count = end - at;
    System.arraycopy(text, at, buffer, from, count);
    at += count;
    return count == 0 ? -1 : count;
  }

  /** Returns the end of the first start tag in a range that may be a row's, or the range's end. */
  private int stop(int from, int to) {
    if (pause > at) {
      return pause;
    }
    int tag = Bytes.indexOf(text, from, to, '<');
    while (tag >= 0 && !rowNames.mayBeAt(text, tag)) {
      tag = Bytes.indexOf(text, tag + 1, to, '<');
    }
    pause = tag < 0 ? to : Math.max(tag + 1, Markup.quotedTagEnd(text, tag, text.length));
    return pause;
  }
}
