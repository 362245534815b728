package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Passes UTF-8 on without copying it, and checks it on the way. Aalto alone would take overlong
 * forms, and so turn some text of other encodings into the wrong characters.
 */
final class CheckedUtf8 extends Utf8Input {
  private final Utf8Check check = new Utf8Check();
  private @Nullable UndecodableException failure;

  CheckedUtf8(InputStream in) {
    super(in, UTF_8);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    int count = in.read(buffer, offset, length);
    if (count < 0 && check.isInsideCharacter()) {
      throw UndecodableException.cutOff(UTF_8);
    }
    int valid = count <= 0 ? count : check.validEnd(buffer, offset, offset + count) - offset;
    if (valid < count) {
      failure = UndecodableException.invalid(check.lead(), UTF_8);
      if (valid == 0) {
        throw failure;
      }
    }
    return valid;
  }
}
