package dev.xsdtable.runtime.internal.read.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the texts of one column in a CSV file that has a header. */
public final class CsvTexts {
  private static final List<String> SEPARATORS = List.of(",", ";", "\t", "|");
  private static final int HEADER_CHARS = 64 << 10;

  private final String file;
  private final String column;
  private final int maxChars;

  /** The line on which the next record can start. */
  private long line = 1;

  /** Takes the most characters that one record may have. */
  public CsvTexts(String file, String column, int maxChars) {
    this.file = file;
    this.column = column;
    this.maxChars = maxChars;
  }

  /**
   * Passes each record's text to the handler.
   *
   * @throws FileFailedException if the file is not CSV, or lacks the column
   */
  public void forEach(InputStream utf8, EmbeddedText.Handler handler) throws IOException {
    BufferedReader text = new BufferedReader(new InputStreamReader(utf8, UTF_8));
    try {
      Iterator<CsvRecord> records = open(text, separator(text)).iterator();
      List<String> header = header(records);
      while (records.hasNext()) {
        handler.text(textOf(records.next(), header));
      }
    } catch (CsvParseException e) {
      throw failure(
          "this is not well-formed CSV: a quote is not closed, or text follows a closing one, or a record is past the limit of "
              + (maxChars >> 20)
              + " MiB");
    } catch (UncheckedIOException e) {
      throw unreadable(e.getCause());
    } catch (UndecodableException e) {
      throw unreadable(e);
    }
  }

  private IOException unreadable(@Nullable IOException cause) {
    if (cause instanceof UndecodableException) {
      throw new FileFailedException(
          LoadRule.WRONG_ENCODING.problem(file, line, 0, "", String.valueOf(cause.getMessage())),
          cause);
    }
    return Objects.requireNonNull(cause);
  }

  /** Returns the separator under which the first line has the column. */
  private String separator(BufferedReader text) throws IOException {
    char[] start = new char[HEADER_CHARS];
    text.mark(start.length);
    // One read only, so that a fault further on is met at its own line.
    String first =
        new String(start, 0, Math.max(0, text.read(start))).strip().lines().findFirst().orElse("");
    text.reset();
    for (String separator : SEPARATORS) {
      if (List.of(first.replace("\"", "").split(Pattern.quote(separator), -1)).contains(column)) {
        return separator;
      }
    }
    return ",";
  }

  private CsvReader<CsvRecord> open(BufferedReader text, String separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowUnclosedQuote(false)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .maxBufferSize(maxChars)
        .build(
            CsvRecordHandler.of(limits -> limits.maxFieldSize(maxChars).maxRecordSize(maxChars)),
            text);
  }

  private List<String> header(Iterator<CsvRecord> records) {
    if (!records.hasNext()) {
      throw failure("the file is empty");
    }
    List<String> names = new ArrayList<>();
    for (String name : records.next().getFields()) {
      if (names.contains(name)) {
        throw failure("the header has \"" + name + "\" twice");
      }
      names.add(name.isEmpty() ? "column_" + (names.size() + 1) : name);
    }
    if (!names.contains(column)) {
      throw failure(
          "the header has no \""
              + column
              + "\"; give --xml-in one of "
              + BadValueException.quote(String.join(", ", names)));
    }
    line++;
    return names;
  }

  private EmbeddedText textOf(CsvRecord record, List<String> header) {
    line = record.getStartingLineNumber();
    if (record.getFieldCount() != header.size()) {
      throw failure(
          "this record has "
              + record.getFieldCount()
              + " fields, and the header has "
              + header.size()
              + "; a field that holds the separator or a line break must be in double quotes");
    }
    Map<String, String> fields = new LinkedHashMap<>();
    Position start = Position.START;
    for (int i = 0; i < header.size(); i++) {
      String value = record.getField(i);
      if (header.get(i).equals(column)) {
        start = new Position(line, 1);
      } else {
        fields.put(header.get(i), value);
      }
      line += (value + ".").lines().count() - 1;
    }
    line++;
    return EmbeddedText.of(record.getField(header.indexOf(column)), start, fields);
  }

  private FileFailedException failure(String message) {
    return new FileFailedException(LoadRule.MALFORMED_FILE.problem(file, line, 0, "", message));
  }
}
