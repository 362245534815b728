package dev.xsdtable.cli.internal.profile;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.schema.internal.FailureException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Standard input, kept in a temporary file if it is to be read more than once. */
final class Replay implements AutoCloseable {
  private final InputStream original;
  private final boolean needed;
  private @Nullable FileChannel copy;

  Replay(LoadRequest request, boolean readTwice) {
    original = Objects.requireNonNull(request.standardInput());
    needed = readTwice && request.inputs().contains("-");
  }

  /** Returns how many inputs it makes rereadable. */
  int copies() {
    return needed ? 1 : 0;
  }

  /** Returns the stream, at its start. */
  InputStream open() {
    if (!needed) {
      return original;
    }
    try {
      if (copy == null) {
        copy =
            FileChannel.open(Files.createTempFile("xsdtable-", ""), READ, WRITE, DELETE_ON_CLOSE);
        original.transferTo(Channels.newOutputStream(copy));
      }
      return new FilterInputStream(Channels.newInputStream(copy.position(0))) {
        @Override
        public void close() {}
      };
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (copy != null) {
        copy.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static FailureException failure(IOException e) {
    return new FailureException("cannot keep a copy of standard input: " + e.getMessage(), e);
  }
}
