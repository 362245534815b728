package dev.xsdtable.runtime.internal.read.split;

/** Says that one of a chunk's {@link Guesses} was wrong, so that the chunk must be cut again. */
public final class WrongGuessException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  WrongGuessException() {
    super(null, null, false, false);
  }
}
