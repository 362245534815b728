package dev.xsdtable.runtime.internal.command;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.xsdtable.runtime.internal.load.LoadResult;
import dev.xsdtable.runtime.internal.row.Notes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;

/** The closing account of a load, for people and as JSON. */
public final class Summary {
  private static final int REPORT_VERSION = 1;
  private static final int NOTES_SHOWN = 20;

  private Summary() {}

  /** Prints the errors, then the counts. */
  public static void print(LoadResult result, Duration elapsed, PrintStream err) {
    result.errors().forEach(err::println);
    err.println(
        count(result.filesLoaded(), "file")
            + " loaded"
            + (result.filesSkipped() > 0 ? ", " + grouped(result.filesSkipped()) + " skipped" : "")
            + (result.filesFailed() > 0 ? ", " + grouped(result.filesFailed()) + " failed" : "")
            + " ("
            + tenths(result.textBytes() / 1e6)
            + " MB in "
            + tenths(elapsed.toMillis() / 1e3)
            + " s, "
            + rate(result.textBytes(), elapsed)
            + ")");
    for (LoadResult.TableResult table : result.tables()) {
      err.println(
          "  "
              + table.name()
              + ": "
              + count(table.rows(), "row")
              + ", "
              + grouped(table.rejected())
              + " rejected"
              + (table.dropped() > 0
                  ? ", " + grouped(table.dropped()) + " dropped by user code"
                  : ""));
    }
    int shown = 0;
    for (Map.Entry<Notes.Key, Long> note : result.notes().counts().entrySet()) {
      if (shown++ == NOTES_SHOWN) {
        err.println(
            "  note: and "
                + (result.notes().counts().size() - NOTES_SHOWN)
                + " more, which --report lists");
        break;
      }
      err.println(
          "  note: "
              + note.getKey().subject()
              + ": "
              + describe(note.getKey().kind(), note.getValue()));
    }
  }

  /**
   * Writes the summary as JSON. A failure is only a warning: the rows are committed by now, and
   * whoever retries a failed load would double them.
   */
  public static void report(LoadResult result, Duration elapsed, Path file, PrintStream err) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null) {
        Files.createDirectories(folder);
      }
      Files.write(file, Json.write(result, elapsed));
    } catch (IOException e) {
      err.println(
          "warning: "
              + file
              + ": the report cannot be written ("
              + e.getMessage()
              + "); the summary above holds");
    }
  }

  private static String describe(Notes.Kind kind, long times) {
    return switch (kind) {
      case DIGITS_DROPPED ->
          "digits finer than the column holds were dropped from " + count(times, "value");
      case ZONE_DROPPED -> "the time zone was dropped from " + count(times, "value");
      case MAYBE_HEX ->
          count(times, "value")
              + " read as base64 could be hex; for hex, give an XSD that declares xs:hexBinary,"
              + " or make the column a STRING";
      case UNKNOWN_IGNORED -> "not declared, ignored " + count(times, "time");
      case UNDECLARED_OUTSIDE -> "not declared and not a row, passed over " + count(times, "time");
      case ROW_NAME ->
          "has a row's name but not its path or namespace, passed over " + count(times, "time");
      case OTHER_ROOT -> "the root of " + count(times, "document") + " without rows, passed over";
      case PASSED_OVER -> "not named like data, passed over";
      case NO_ROWS -> "no rows";
    };
  }

  public static String count(long number, String noun) {
    return grouped(number) + " " + noun + (number == 1 ? "" : "s");
  }

  static String rate(long bytes, Duration elapsed) {
    return tenths(bytes / 1e3 / Math.max(1, elapsed.toMillis())) + " MB/s";
  }

  // String.format would load the locale data, which takes longer than a small load.
  private static String grouped(long number) {
    return number < 1000
        ? Long.toString(number)
        : grouped(number / 1000) + "," + Long.toString(1000 + number % 1000).substring(1);
  }

  private static String tenths(double value) {
    long tenths = Math.round(value * 10);
    return grouped(tenths / 10) + "." + tenths % 10;
  }

  /** Apart, so that a load without a report does not load Jackson. */
  private static final class Json {
    static byte[] write(LoadResult result, Duration elapsed) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (JsonGenerator out = new JsonFactory().createGenerator(bytes).useDefaultPrettyPrinter()) {
        out.writeStartObject();
        out.writeNumberField("version", REPORT_VERSION);
        out.writeBooleanField("succeeded", result.errors().isEmpty());
        out.writeNumberField("filesLoaded", result.filesLoaded());
        out.writeNumberField("filesSkipped", result.filesSkipped());
        out.writeNumberField("filesFailed", result.filesFailed());
        out.writeNumberField("bytes", result.textBytes());
        out.writeNumberField("seconds", elapsed.toMillis() / 1e3);
        out.writeArrayFieldStart("tables");
        for (LoadResult.TableResult table : result.tables()) {
          out.writeStartObject();
          out.writeStringField("name", table.name());
          out.writeNumberField("records", table.records());
          out.writeNumberField("rows", table.rows());
          out.writeNumberField("rejected", table.rejected());
          out.writeNumberField("dropped", table.dropped());
          out.writeEndObject();
        }
        out.writeEndArray();
        out.writeArrayFieldStart("notes");
        for (Map.Entry<Notes.Key, Long> note : result.notes().counts().entrySet()) {
          out.writeStartObject();
          out.writeStringField(
              "kind", note.getKey().kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
          out.writeStringField("subject", note.getKey().subject());
          out.writeNumberField("count", note.getValue());
          out.writeEndObject();
        }
        out.writeEndArray();
        out.writeFieldName("errors");
        out.writeArray(result.errors().toArray(String[]::new), 0, result.errors().size());
        out.writeEndObject();
        out.writeRaw('\n');
      }
      return bytes.toByteArray();
    }
  }
}
