package dev.xsdtable.runtime.internal.read.lines;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.read.FileRange;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a file of lines into {@link FileRange}s. */
final class LineRanges {
  private LineRanges() {}

  /**
   * Returns ranges of at least so many bytes; only one if the file is packed, not in UTF-8, or a
   * JSON array.
   */
  static List<FileRange> cut(
      InputFile file, long pieceBytes, @Nullable Charset encoding, boolean json)
      throws IOException {
    if (file.size() <= pieceBytes || Unpacker.isPacked(file) || !isUtf8(file, encoding)) {
      return List.of(FileRange.whole(file.size()));
    }
    List<FileRange> pieces = new ArrayList<>();
    long start = 0;
    Position position = Position.START;
    try (InputStream in = file.open()) {
      byte[] buffer = new byte[64 << 10];
      long offset = 0;
      long line = 1;
      boolean hasText = false;
      byte previous = 0;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        for (int i = 0; i < count; i++, offset++) {
          // A piece starts with visible ASCII, so none is blank or seems to have a byte-order mark.
          boolean visible = buffer[i] > ' ';
          if (json && !hasText && buffer[i] == '[') {
            return List.of(FileRange.whole(file.size()));
          }
          if (previous == '\n' || (json && previous == '\r' && buffer[i] != '\n')) {
            line++;
            if (visible && hasText && offset - start >= pieceBytes) {
              pieces.add(new FileRange(start, offset, position, "", "", false));
              start = offset;
              position = new Position(line, 1);
            }
          }
          hasText |= visible;
          previous = buffer[i];
        }
      }
    }
    pieces.add(new FileRange(start, file.size(), position, "", "", pieces.isEmpty()));
    return pieces;
  }

  private static boolean isUtf8(InputFile file, @Nullable Charset encoding) throws IOException {
    try (InputStream in = file.open()) {
      return Utf8Input.open(in, encoding).charset().equals(UTF_8);
    }
  }
}
