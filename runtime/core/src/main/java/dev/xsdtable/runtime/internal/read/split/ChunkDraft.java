package dev.xsdtable.runtime.internal.read.split;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Prolog;
import dev.xsdtable.runtime.internal.xml.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the splitter has gathered for its next chunk, whose body starts where the window does. */
final class ChunkDraft {
  /** What a record is taken to cost beside its text, so that tiny ones make smaller chunks. */
  private static final int RECORD_WEIGHT = 64;

  /** The ancestors' start tags and context, which stand before the body. */
  final byte[] opening;

  final List<Chunk.OtherRoot> otherRoots = new ArrayList<>();

  final Guesses guesses = new Guesses();

  /** What the body is taken to cost beside its text. */
  long extraWeight;

  boolean inRecord;

  /** The ancestry where the body starts, as long as the splitter could go back there. */
  @Nullable Ancestry checkpoint;

  private final long[] ancestors;
  private final int[] ancestorTags;

  /** Starts a body, which may begin inside a comment or CDATA section. */
  ChunkDraft(Ancestry ancestry, @Nullable Section inside) {
    ancestorTags = new int[ancestry.depth() + 1];
    byte[] tags = ancestry.opening(true, ancestorTags);
    opening = inside == null ? tags : Bytes.concat(tags, inside.opener().getBytes(US_ASCII));
    ancestors = ancestry.offsets();
    inRecord = ancestry.isInRecord();
  }

  /** Returns the extra weight of one record at this place. */
  static int weightOfRecord(Ancestry ancestry) {
    return RECORD_WEIGHT + ancestry.contextSize();
  }

  /**
   * Makes the chunk.
   *
   * @param end where in the window the body ends
   * @param closing what closes all that is open there
   */
  Chunk toChunk(Window window, int end, Prolog prolog, byte[] closing, Map<String, String> fields) {
    byte[] doctype = prolog.bytes();
    byte[] head = Bytes.concat(doctype, Chunk.ROOT_START, opening);
    byte[] tail = Bytes.concat(closing, Chunk.ROOT_END);
    int length = end - window.start;
    byte[] text = new byte[head.length + length + tail.length];
    System.arraycopy(window.text, window.start, text, head.length, length);
    System.arraycopy(head, 0, text, 0, head.length);
    System.arraycopy(tail, 0, text, head.length + length, tail.length);
    guesses.placeIn(text, head.length);
    return new Chunk(
        window.file,
        prolog,
        text,
        doctype.length + Chunk.ROOT_START.length,
        head.length,
        head.length + length,
        new Chunk.Start(
            window.lazyPosition(),
            window.lazyPosition().after(text, head.length, head.length + length),
            window.offset(),
            ancestors,
            ancestorTags,
            inRecord,
            fields,
            checkpoint),
        List.copyOf(otherRoots),
        guesses,
        null);
  }
}
