package dev.xsdtable.testing.internal.bigquery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.xsdtable.testing.internal.Gzip;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.rows.BadRow;
import dev.xsdtable.testing.internal.rows.JsonRowReader;
import dev.xsdtable.testing.internal.rows.Rows;
import dev.xsdtable.testing.internal.storage.StoredObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The files of one load job, checked and counted as they are read. */
final class NdjsonFiles {
  private final JsonRowReader reader;
  private final Layout layout;
  private final boolean keepRows;
  private final List<Rows> rows = new ArrayList<>();
  private final Set<Object> partitions = new HashSet<>();
  private long rowCount;
  private long bytes;

  NdjsonFiles(JsonRowReader reader, Layout layout, boolean keepRows) {
    this.reader = reader;
    this.layout = layout;
    this.keepRows = keepRows;
  }

  /** Adds a file, plain or gzipped, or throws the job's error at its first bad row. */
  void read(StoredObject file) {
    long before = rowCount;
    forEachRow(
        reader,
        file,
        row -> {
          partitions.add(layout.partitionOf(row));
          rowCount++;
        });
    bytes += file.content().size();
    rows.add(keepRows ? kept(reader, file, rowCount - before) : Rows.counted(rowCount - before));
  }

  List<Rows> rows() {
    return rows;
  }

  int partitions() {
    return partitions.size();
  }

  ObjectNode statistics() {
    return Json.object()
        .put("inputFiles", Integer.toString(rows.size()))
        .put("inputFileBytes", Long.toString(bytes))
        .put("outputRows", Long.toString(rowCount))
        .put("badRecords", "0");
  }

  private static Rows kept(JsonRowReader reader, StoredObject file, long count) {
    return new Rows(
        count,
        () -> {
          List<Map<String, Object>> decoded = new ArrayList<>();
          forEachRow(reader, file, decoded::add);
          return decoded;
        });
  }

  private static void forEachRow(
      JsonRowReader reader, StoredObject file, Consumer<Map<String, Object>> action) {
    ByteString content =
        Gzip.isGzip(file.content()) ? Gzip.inflate(file.content()) : file.content();
    long number = 1;
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(content.newInput(), UTF_8.newDecoder()))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
        if (!line.isBlank()) {
          action.accept(reader.read(line));
        }
      }
    } catch (BadRow e) {
      throw unreadable(file, "JSON parsing error in line " + number + ": " + e.getMessage());
    } catch (IOException e) {
      throw unreadable(file, "The text is not valid UTF-8");
    }
  }

  private static Refusal unreadable(StoredObject file, String problem) {
    return Refusal.invalid(
        "Error while reading data, error message: " + problem + " File: " + file.name());
  }
}
