package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.record.KnownRow;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.fast.FastWay;
import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.xml.Markup;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Offers one table's records to the fast way, as the parser comes to them. Not thread-safe. */
final class FastRecords {
  /** Takes the rows. */
  @FunctionalInterface
  interface Rows {
    /** Takes that of the record which has just been read, between two places. */
    void take(FastWay record, int start, int end);
  }

  private final @Nullable FastWay fast;
  private boolean tried;
  private Way reason = Way.SETTING;

  /** Where the last record starts that was declined, which is not offered again. */
  private int declined;

  FastRecords(RecordConverter converter) {
    KnownRow row = converter.knownRow();
    fast = row == null ? null : new FastWay(row);
  }

  /** Returns whether the table's converter has a fast way. */
  boolean isOn() {
    return fast != null;
  }

  /** Starts a chunk. */
  void begin(Chunk chunk) {
    tried = fast != null && fast.expect(chunk.bodyEnd() - chunk.bodyStart());
    declined = -1;
  }

  /** Returns whether the chunk's records are offered at all. */
  boolean areTried() {
    return tried;
  }

  /**
   * Converts the record at whose start tag the reader stands, and as many as it can of the
   * namesakes that follow it directly and start before {@code limit}. It leaves the reader as if at
   * the end tag of the last.
   *
   * @return where the last starts; or -1, with the reader unmoved, if the first is for the parser
   */
  int convert(ChunkReader reader, byte[] text, int start, int limit, Ancestor parent, Rows out)
      throws XMLStreamException {
    if (fast == null || reader.isThorough() || !tried) {
      reason =
          fast == null
              ? Way.SETTING
              : reader.isThorough() ? Way.THOROUGH_PARSER : Way.UNPREDICTABLE;
      return -1;
    } else if (start != declined && !reader.canSkip()) {
      reason = Way.UNUSUAL_XML;
      return -1;
    }
    fast.enter(reader.in.getName(), parent.namespaces());
    int firstEnd = start == declined ? FastWay.DECLINED : fast.read(text, start);
    if (firstEnd == FastWay.DECLINED) {
      reason = fast.reason();
      reader.release(start);
      return -1;
    }
    int last = start;
    int end = firstEnd;
    while (true) {
      out.take(fast, last, end);
      int next = FastWay.skipLayout(text, end);
      if (next >= limit || !Markup.isNamesake(text, start, next, text.length)) {
        break;
      }
      int nextEnd = fast.read(text, next);
      if (nextEnd == FastWay.DECLINED) {
        declined = next;
        break;
      }
      last = next;
      end = nextEnd;
    }
    reader.skip(firstEnd, end);
    return last;
  }

  /** Returns why the last record that was offered is for the parser. */
  Way reason() {
    return reason;
  }
}
