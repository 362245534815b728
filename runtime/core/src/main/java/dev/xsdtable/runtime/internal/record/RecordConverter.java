package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.json.JsonCounts;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Turns one table's records into rows: directly, or through JAXB objects and user code. Not
 * thread-safe; each thread has its own, and uses it again after any exception.
 *
 * <p>After a {@link BadRecordException} the reader still stands at the event that was at fault,
 * which gives its line; the caller skips the rest of the record.
 */
public interface RecordConverter {
  /** Takes the rows of one record. */
  interface Output {
    /** Copies a row, which lacks its context and provenance: the caller appends those. */
    void row(byte[] bytes, int offset, int length);

    /** Does so for a row whose JSON columns have just been rendered. */
    default void row(RowWriter row, JsonCounts ofJson) {
      row(row.bytes(), 0, row.size());
    }

    /** Takes the object from which the last row was made, for a reader that gives both. */
    default void object(Object record) {}

    /** Returns where to count what the record lost. */
    Notes notes();

    /**
     * Returns the namespaces in scope at the record's parent, by prefix ({@code ""} for the
     * default), which self-contained XML carries in.
     */
    Map<String, String> namespaces();

    /** Returns the CSV columns or JSON members beside the record that have no column. */
    default Map<String, String> undeclaredFields() {
      return Map.of();
    }
  }

  /**
   * Converts the record at whose start tag the reader stands, and leaves the reader at its end tag.
   * A bad record gives no rows and no notes.
   *
   * @throws BadRecordException if the record is rejected
   * @throws XMLStreamException if it is not well-formed
   */
  void convert(XMLStreamReader in, Output out) throws XMLStreamException;

  /** Returns the row for the fast way to fill, or null if each record must go through a parser. */
  default @Nullable KnownRow knownRow() {
    return null;
  }

  /** Returns whether this converter passes the records to the user's Java code. */
  default boolean runsUserCode() {
    return false;
  }

  /** Returns whether this converter fills a computed column. */
  default boolean computes(String column) {
    return false;
  }

  /** Returns whether this converter leaves a Java function for a derived table beside each row. */
  default boolean derives(String table) {
    return false;
  }

  /** Returns the converter of one version of a merged table; null if it has no user code. */
  default @Nullable RecordConverter inVersion(String namespace) {
    return null;
  }

  /**
   * Converts a context column, and passes its bytes (tag included; none for NULL) to {@link
   * Output#row}. The reader stands at the start tag of the column's element; it is left at the end
   * tag for an element, and where it is for an attribute.
   *
   * @param column the column's position in the table's shape
   * @throws BadRecordException if the value is rejected
   */
  void convertContext(int column, XMLStreamReader in, Output out) throws XMLStreamException;
}
