package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.read.split.Chunk;

/** The file fails because of something at a place in a chunk. */
final class ChunkFault extends Exception {
  private static final long serialVersionUID = 1L;

  private final LoadRule rule;
  private final int at;

  ChunkFault(LoadRule rule, int at, String message) {
    super(message, null, false, false);
    this.rule = rule;
    this.at = at;
  }

  int at() {
    return at;
  }

  ChunkFault withAdvice(String advice) {
    return new ChunkFault(rule, at, getMessage() + advice);
  }

  Problem problem(Chunk chunk) {
    return chunk.problem(rule, at, String.valueOf(getMessage()));
  }
}
