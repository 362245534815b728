package dev.xsdtable.runtime;

import com.google.protobuf.Descriptors;
import dev.xsdtable.runtime.generated.GeneratedMapping;
import dev.xsdtable.runtime.internal.load.Library;
import dev.xsdtable.runtime.internal.row.RowMessage;
import dev.xsdtable.schema.TableSchema;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A table whose rows are made from objects of one JAXB class. The Maven plugin generates one for
 * each table, such as {@code OrdersTable.INSTANCE}. Tables are immutable and thread-safe.
 *
 * <p>Only xsdtable and its generated code implement this interface, and later releases may add
 * methods.
 *
 * @param <T> the class of the row element
 */
public interface Table<T> {
  /** Returns the table's name, without a project or dataset. */
  String name();

  /** Returns the table's columns. */
  TableSchema schema();

  /** Returns the class of the row element. */
  Class<T> type();

  /**
   * Converts an object from anywhere, such as a queue or a SOAP reply, with the checks that a
   * record from a file gets. Columns that come from the file and not from the record (context,
   * provenance and {@code _unknown}) are NULL.
   *
   * @throws IllegalArgumentException if the object cannot be a row: a required value is missing, or
   *     a value does not fit its column. The message has the XML path of the fault.
   */
  Row toRow(T object);

  /**
   * Reads a local file's records, in order and with the checks of a load. The file may be
   * compressed or an archive, and of any size: it is read as the stream is consumed. <b>Close the
   * stream</b>, which ends its threads.
   *
   * <pre>{@code
   * try (Stream<Order> orders = OrdersTable.INSTANCE.read(Path.of("big.xml.gz"))) {
   *   orders.filter(Order::isPaid).forEach(ledger::add);
   * }
   * }</pre>
   *
   * <p>The stream throws a {@link ReadException} when it comes to a bad record.
   *
   * @throws SettingsException if there is no such file
   */
  default Stream<T> read(Path file) {
    return read(file.toString()).map(XmlRecord::object);
  }

  /**
   * Reads a file, folder or glob, local or in a bucket, and gives each object with its row and its
   * place.
   *
   * <pre>{@code
   * try (Stream<XmlRecord<Order>> orders = OrdersTable.INSTANCE.read("gs://inbox/*.xml")) {
   *   orders.forEach(order -> log.info("{}:{} {}", order.file(), order.line(), order.row()));
   * }
   * }</pre>
   */
  default Stream<XmlRecord<T>> read(String input) {
    return read(LoadRequest.builder().from(input).build());
  }

  /**
   * Reads the inputs of a request, with its credentials, encoding, threads and memory. As many bad
   * records as its {@linkplain LoadRequest.Builder#maxErrors maxErrors} go to its listener, and are
   * left out.
   */
  default Stream<XmlRecord<T>> read(LoadRequest request) {
    return Library.read(GeneratedMapping.binding(this), request);
  }

  /**
   * Returns the protobuf message type of {@link Row#toByteArray}, with which {@code DynamicMessage}
   * parses a row.
   */
  default Descriptors.Descriptor descriptor() {
    return RowMessage.descriptor(schema());
  }
}
