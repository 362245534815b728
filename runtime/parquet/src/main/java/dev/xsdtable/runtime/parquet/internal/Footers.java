package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.jspecify.annotations.Nullable;

/** The footers of staged files, each of which has one row group or none. */
final class Footers {
  /**
   * Starts the metadata key that counts a column's values which lost digits. That is how the count
   * gets from the process that staged them to the one that commits.
   */
  static final String SHORTENED = "xsdtable.digitsDropped.";

  /** A footer is followed by its length and the magic number. */
  private static final int TRAILER_BYTES = 8;

  /** Most footers are no longer, and so take one read. */
  private static final int FIRST_READ_BYTES = 64 << 10;

  /** A footer as it is stored, which takes far less heap, and where its file starts. */
  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Part(byte[] footer, long offset) {}

  private final List<Part> withRows = new ArrayList<>();
  private final Map<String, Long> shortened = new TreeMap<>();
  private FileMetaData joined = new FileMetaData();
  private long rows;
  private long size;

  private Footers() {}

  /** Returns the footers of these files, or null if one has gone. */
  static @Nullable Footers read(Folder folder, List<String> names) {
    Footers footers = new Footers();
    for (String name : names) {
      try {
        InputFile file = folder.find(name).orElse(null);
        if (file == null) {
          return null;
        }
        footers.add(footerOf(file), file.size());
      } catch (IOException | FileFailedException e) {
        // Another process may be making the same commit.
        if (folder.find(name).isEmpty()) {
          return null;
        }
        throw new FailureException(
            folder.location() + "/" + name + ": cannot be read: " + e.getMessage(), e);
      }
    }
    return footers;
  }

  private static byte[] footerOf(InputFile file) throws IOException {
    byte[] tail = tail(file, FIRST_READ_BYTES);
    int magic = tail.length - ParquetFileWriter.MAGIC.length;
    if (tail.length < TRAILER_BYTES
        || !Arrays.equals(Arrays.copyOfRange(tail, magic, tail.length), ParquetFileWriter.MAGIC)) {
      throw new IOException("it does not end as a Parquet file does");
    }
    int length =
        ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt(tail.length - TRAILER_BYTES);
    if (length + TRAILER_BYTES > tail.length) {
      tail = tail(file, length + TRAILER_BYTES);
    }
    int end = tail.length - TRAILER_BYTES;
    return Arrays.copyOfRange(tail, end - length, end);
  }

  private static byte[] tail(InputFile file, int length) throws IOException {
    try (InputStream in = file.open(Math.max(0, file.size() - length))) {
      return in.readAllBytes();
    }
  }

  private void add(byte[] footer, long fileSize) throws IOException {
    joined = Util.readFileMetaData(new ByteArrayInputStream(footer));
    if (joined.getNum_rows() > 0) {
      withRows.add(new Part(footer, size));
    }
    rows += joined.getNum_rows();
    size += fileSize;
    List<KeyValue> others = new ArrayList<>();
    for (KeyValue entry :
        joined.isSetKey_value_metadata() ? joined.key_value_metadata : List.<KeyValue>of()) {
      if (entry.key.startsWith(SHORTENED)) {
        shortened.merge(
            entry.key.substring(SHORTENED.length()), Long.parseLong(entry.value), Long::sum);
      } else {
        others.add(entry);
      }
    }
    shortened.forEach(
        (column, count) -> others.add(new KeyValue(SHORTENED + column).setValue("" + count)));
    joined.setKey_value_metadata(others);
  }

  /** Returns how many values of each column lost digits. */
  Notes notes(TableSpec table) {
    Notes notes = new Notes();
    shortened.forEach(
        (column, count) ->
            notes.add(Notes.Kind.DIGITS_DROPPED, table.name() + "." + column, count));
    return notes;
  }

  /** Writes what makes one Parquet file of all the files, if it follows them. */
  void writeJoined(StagedOutput out) {
    joined.setNum_rows(rows);
    joined.setRow_groups(
        new AbstractList<>() {
          @Override
          public RowGroup get(int index) {
            return rowGroup(withRows.get(index));
          }

          @Override
          public int size() {
            return withRows.size();
          }
        });
    try {
      Util.writeFileMetaData(joined, out);
      BytesUtils.writeIntLittleEndian(out, Math.toIntExact(out.getPos()));
      out.write(ParquetFileWriter.MAGIC);
      out.flush();
    } catch (IOException e) {
      throw new FailureException("Cannot write a Parquet footer: " + e.getMessage(), e);
    }
  }

  /** Returns a file's row group, with the offsets that it has in the joined file. */
  private static RowGroup rowGroup(Part part) {
    RowGroup group;
    try {
      group = Util.readFileMetaData(new ByteArrayInputStream(part.footer())).row_groups.get(0);
    } catch (IOException e) {
      throw new UncheckedIOException("It was read once already", e);
    }
    group.unsetOrdinal();
    group.setFile_offset(group.file_offset + part.offset());
    for (ColumnChunk chunk : group.columns) {
      ColumnMetaData column = chunk.meta_data;
      column.setData_page_offset(column.data_page_offset + part.offset());
      if (column.isSetDictionary_page_offset()) {
        column.setDictionary_page_offset(column.dictionary_page_offset + part.offset());
      }
      // The optional page indexes hold offsets too, in bytes that are not rewritten.
      chunk.unsetOffset_index_offset();
      chunk.unsetOffset_index_length();
      chunk.unsetColumn_index_offset();
      chunk.unsetColumn_index_length();
    }
    return group;
  }
}
