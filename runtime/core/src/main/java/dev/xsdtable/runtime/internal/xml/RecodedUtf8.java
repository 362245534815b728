package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/** Turns text of another encoding into UTF-8. */
final class RecodedUtf8 extends Utf8Input {
  private static final int BLOCK = 8192;

  private final CharsetDecoder decoder;
  private final @Nullable Mislabelling watch;
  private final CharsetEncoder encoder = UTF_8.newEncoder();
  private final ByteBuffer source = ByteBuffer.allocate(BLOCK).flip();
  private final CharBuffer characters = CharBuffer.allocate(BLOCK).flip();
  private final ByteBuffer utf8 = ByteBuffer.allocate(3 * BLOCK).flip();
  private @Nullable UndecodableException failure;
  private boolean ended;

  RecodedUtf8(InputStream in, Charset charset, @Nullable Mislabelling watch) {
    super(in, charset);
    this.decoder = charset.newDecoder();
    this.watch = watch;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    while (length > 0 && !utf8.hasRemaining()) {
      if (failure != null) {
        throw failure;
      } else if (ended) {
        return -1;
      }
      recodeBlock();
    }
    int count = Math.min(length, utf8.remaining());
    utf8.get(buffer, offset, count);
    return count;
  }

  private void recodeBlock() throws IOException {
    source.compact();
    int count = in.read(source.array(), source.position(), source.remaining());
    int end = source.position() + Math.max(count, 0);
    int control =
        watch == null ? -1 : watch.indexOfControlCode(source.array(), source.position(), end);
    source.position(control < 0 ? end : control).flip();

    CoderResult decoded = decoder.decode(source, characters.compact(), false);
    CoderResult encoded = encoder.encode(characters.flip(), utf8.clear(), false);
    utf8.flip();

    ended = count < 0 && decoded.isUnderflow();
    if (decoded.isError() || encoded.isError()) {
      // Half of a surrogate pair gets past some decoders, which have then taken its bytes.
      int at = decoded.isError() ? source.position() : Math.max(0, source.position() - 1);
      failure = UndecodableException.invalid(source.array()[at], charset());
    } else if (ended && (source.hasRemaining() || characters.hasRemaining())) {
      failure = UndecodableException.cutOff(charset());
    } else if (watch != null && control >= 0) {
      failure = watch.controlCode(source.array()[control]);
    } else if (watch != null && ended) {
      failure = watch.atEnd();
    }
  }
}
