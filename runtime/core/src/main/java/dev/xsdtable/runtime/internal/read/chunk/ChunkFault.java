package dev.xsdtable.runtime.internal.read.chunk;

/** The file fails because of something at a place in a chunk. */
final class ChunkFault extends Exception {
  private static final long serialVersionUID = 1L;

  private final int at;

  ChunkFault(int at, String message) {
    super(message, null, false, false);
    this.at = at;
  }

  int at() {
    return at;
  }
}
