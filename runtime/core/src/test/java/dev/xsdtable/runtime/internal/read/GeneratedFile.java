package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Makes files of any length that take no memory. */
final class GeneratedFile {
  private GeneratedFile() {}

  /** Returns a file of a head, a text many times over, and a tail. */
  static MemoryFile of(String head, String repeated, int times, String tail) {
    int perBlock = Math.max(1, (1 << 20) / repeated.length());
    byte[] block = repeated.repeat(perBlock).getBytes(UTF_8);
    List<byte[]> parts = new ArrayList<>(List.of(head.getBytes(UTF_8)));
    parts.addAll(Collections.nCopies(times / perBlock, block));
    parts.add((repeated.repeat(times % perBlock) + tail).getBytes(UTF_8));
    return new MemoryFile(new byte[0], 0) {
      @Override
      public InputStream open(long offset) {
        return new SequenceInputStream(
            Collections.enumeration(parts.stream().map(ByteArrayInputStream::new).toList()));
      }
    };
  }
}
