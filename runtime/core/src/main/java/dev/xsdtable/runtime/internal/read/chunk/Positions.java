package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.xml.Position;

/** Says where the tags of a chunk's body are in the file, counting on from the last one. */
final class Positions {
  private final Chunk chunk;
  private int at;
  private Position position;

  Positions(Chunk chunk) {
    this.chunk = chunk;
    at = chunk.bodyStart();
    position = chunk.positionOf(at);
  }

  Position of(int tag) {
    position = tag < at ? chunk.positionOf(tag) : position.after(chunk.text(), at, tag);
    at = tag;
    return position;
  }
}
