package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads files of dead letters. They are written in UTF-8, whatever the encoding of the files that
 * their records came from; only an editor's byte-order mark says otherwise.
 */
public final class DeadLetterReader {
  /** Decides whether a dead letter may be loaded. Any thread may ask. */
  public interface Vetting {
    Vetting NONE = letter -> null;

    /** Returns why the dead letter must be rejected again; null if it may load. */
    @Nullable String objection(DeadLetter letter);
  }

  private final List<String> tables;
  private final int maxBytes;
  private final Vetting vetting;

  /** Takes the names of the load's tables. */
  public DeadLetterReader(List<String> tables, ReadSettings settings) {
    this.vetting = settings.vetting();
    this.tables = tables;
    // A dead letter holds a record and its context, each up to the limit for a record, and escaped.
    this.maxBytes = (int) Math.min(4 * settings.memory().forOneRecord(), 1 << 30);
  }

  /**
   * Reads a text that starts at {@code firstLine} of its file.
   *
   * @param letters takes each dead letter to load, which is for one of the tables
   * @param others takes the letters that cannot be loaded as they are, rejected again, and the note
   *     that the text has none
   */
  public void read(
      String name,
      InputStream in,
      long firstLine,
      Consumer<DeadLetter> letters,
      Consumer<ChunkRows> others)
      throws IOException {
    LineReader lines =
        new LineReader(name, Utf8Input.open(in, null), firstLine, LineReader.Ends.CR_TOO, maxBytes);
    byte[] line = lines.next();
    if (line == null) {
      others.accept(NoRows.ofFile(tables.size(), name));
    }
    for (; line != null; line = lines.next()) {
      DeadLetter letter = DeadLetterFormat.read(new String(line, UTF_8), name, lines.number());
      int table = tables.indexOf(letter.table());
      if (table < 0) {
        throw lines.failure(
            LoadRule.NOT_A_DEAD_LETTER,
            lines.number(),
            "this dead letter is for the table "
                + letter.table()
                + ", but the load has only "
                + String.join(", ", tables));
      }
      String objection = letter.split() > 1 ? wouldDouble(letter) : vetting.objection(letter);
      if (objection != null) {
        others.accept(NoRows.ofReject(tables.size(), table, letter.withError(objection)));
      } else {
        letters.accept(letter);
      }
    }
  }

  private static String wouldDouble(DeadLetter letter) {
    return "user code made "
        + letter.split()
        + " rows of this record, and loading it would add those that were not refused again."
        + " Delete the record's rows from the table, keep one letter of it, and remove that letter's \"split\"";
  }
}
