package dev.xsdtable.schema.internal.format;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * A schema file or a baseline, as read from disk.
 *
 * @param name the file as messages show it
 * @param text its content
 */
record TextFile(String name, String text) {
  /** Reads UTF-8, or the UTF-16 that PowerShell makes of {@code bq show > schema.json}. */
  static TextFile read(Path file, Path directory) {
    Path base = directory.toAbsolutePath().normalize();
    Path path = base.resolve(file).normalize();
    String name = (path.startsWith(base) ? base.relativize(path) : path).toString();
    try {
      byte[] bytes = Files.readAllBytes(path);
      boolean utf16 = bytes.length > 0 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
      return new TextFile(
          name, (utf16 ? UTF_16 : UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (NoSuchFileException e) {
      throw new UsageException(name + ": no such file", e);
    } catch (CharacterCodingException e) {
      throw new UsageException(name + ": not UTF-8 text", e);
    } catch (IOException e) {
      throw new UsageException(name + ": cannot be read: " + e.getMessage(), e);
    }
  }
}
