package dev.xsdtable.runtime.internal.read.link;

import dev.xsdtable.runtime.internal.read.chunk.Positions;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import java.util.Arrays;

/** Some stretches of a chunk's text, in their order, which together make another chunk. */
final class Excerpt {
  /** Takes one stretch. */
  interface Stretches {
    void accept(int from, int to);
  }

  final Chunk source;
  private int[] froms = new int[16];
  private int[] tos = new int[16];
  private int count;

  /** Where each stretch starts in the new chunk, once there is one. */
  private int[] starts = new int[0];

  /** Mostly each stretch is a record, and they are asked for in turn. */
  private int lastAsked;

  /** Starts with what stands before the chunk's content. */
  Excerpt(Chunk source) {
    this.source = source;
    tos[count++] = source.contentStart();
  }

  /** Adds a stretch, as far as it lies behind those so far. */
  void add(int from, int to) {
    int end = tos[count - 1];
    if (from <= end) {
      tos[count - 1] = Math.max(end, to);
    } else if (from < to) {
      if (count == froms.length) {
        froms = Arrays.copyOf(froms, 4 * count);
        tos = Arrays.copyOf(tos, 4 * count);
      }
      froms[count] = from;
      tos[count++] = to;
    }
  }

  /** Takes back all from a place on. */
  void cutBack(int place) {
    while (froms[count - 1] >= place) {
      count--;
    }
    tos[count - 1] = Math.min(tos[count - 1], place);
  }

  /** Passes on the stretches, as far as they are the file's own text. */
  void forEachInBody(Stretches action) {
    for (int i = 0; i < count; i++) {
      int from = Math.max(froms[i], source.bodyStart());
      int to = Math.min(tos[i], source.bodyEnd());
      if (from < to) {
        action.accept(from, to);
      }
    }
  }

  /** Returns whether a place of the source is in one of the stretches. */
  boolean holds(int place) {
    return sizeBefore(place + 1) > sizeBefore(place);
  }

  boolean hasBody() {
    return sizeBefore(source.bodyEnd()) > sizeBefore(source.bodyStart());
  }

  /** Ends the excerpt, and returns it as a chunk. */
  Chunk toChunk() {
    add(source.contentEnd(), source.text().length);
    byte[] text = new byte[sizeBefore(source.text().length)];
    starts = new int[count];
    for (int i = 0, size = 0; i < count; size += tos[i] - froms[i], i++) {
      starts[i] = size;
      System.arraycopy(source.text(), froms[i], text, size, tos[i] - froms[i]);
    }
    return source.excerpt(
        text,
        sizeBefore(source.bodyStart()),
        sizeBefore(source.bodyEnd()),
        () -> {
          Positions positions = new Positions(source);
          return at -> positions.of(origin(at));
        });
  }

  /** Returns where a place of the new chunk is in the source. */
  int origin(int at) {
    int stretch = Math.min(lastAsked + 1, count - 1);
    if (starts[stretch] != at) {
      int found = Arrays.binarySearch(starts, Math.max(at, 0));
      stretch = found >= 0 ? found : -found - 2;
    }
    lastAsked = stretch;
    return froms[stretch] + at - starts[stretch];
  }

  private int sizeBefore(int place) {
    int size = 0;
    for (int i = 0; i < count && froms[i] < place; i++) {
      size += Math.min(tos[i], place) - froms[i];
    }
    return size;
  }
}
