package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.FileChoice;
import dev.xsdtable.runtime.internal.xml.Leniency;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * How files are read.
 *
 * @param threads the most threads that convert at once
 * @param encoding the encoding of files without a byte-order mark, whatever they declare
 * @param clock gives {@code _loaded_at}; it must stand still during a load, so that a file that is
 *     read again gives the same rows, and may move between the rounds of a watch
 * @param chunkBytes about how much text one thread converts at a time; it does not change the rows
 * @param memory bounds the text that waits for a thread, and the size of one record
 * @param leniency what is read beside well-formed XML
 * @param choice which members of an archive are read
 * @param xmlIn where the XML is, if it is text inside something else
 * @param vetting judges each dead letter that is to be loaded
 */
public record ReadSettings(
    int threads,
    @Nullable Charset encoding,
    InstantSource clock,
    int chunkBytes,
    Memory memory,
    Leniency leniency,
    FileChoice choice,
    @Nullable XmlIn xmlIn,
    DeadLetterReader.Vetting vetting) {
  /** Small enough for a core's cache, and large enough that starting a parser costs nothing. */
  private static final int CHUNK_BYTES = 256 << 10;

  /** Uses the usual size of a chunk. */
  public ReadSettings(int threads, @Nullable Charset encoding, InstantSource clock, Memory memory) {
    this(
        threads,
        encoding,
        clock,
        CHUNK_BYTES,
        memory,
        Leniency.STRICT,
        FileChoice.XML,
        null,
        DeadLetterReader.Vetting.NONE);
  }

  /** Uses the whole heap. */
  public ReadSettings(
      int threads, @Nullable Charset encoding, InstantSource clock, int chunkBytes) {
    this(
        threads,
        encoding,
        clock,
        chunkBytes,
        Memory.HEAP,
        Leniency.STRICT,
        FileChoice.XML,
        null,
        DeadLetterReader.Vetting.NONE);
  }

  /** Uses the usual size of a chunk, and the whole heap. */
  public ReadSettings(int threads, @Nullable Charset encoding, InstantSource clock) {
    this(threads, encoding, clock, Memory.HEAP);
  }

  /** Returns these settings with another leniency. */
  public ReadSettings with(Leniency other) {
    return new ReadSettings(
        threads, encoding, clock, chunkBytes, memory, other, choice, xmlIn, vetting);
  }

  /** Returns these settings with another judge of dead letters. */
  public ReadSettings vettedBy(DeadLetterReader.Vetting judge) {
    return new ReadSettings(
        threads, encoding, clock, chunkBytes, memory, leniency, choice, xmlIn, judge);
  }

  /** Returns these settings with another way to the XML. */
  public ReadSettings finding(FileChoice members, @Nullable XmlIn holder) {
    return new ReadSettings(
        threads, encoding, clock, chunkBytes, memory, leniency, members, holder, vetting);
  }

  /** Returns the settings for files that say their own encoding. */
  public static ReadSettings of(int threads) {
    return new ReadSettings(threads, null, InstantSource.fixed(Instant.now()));
  }
}
