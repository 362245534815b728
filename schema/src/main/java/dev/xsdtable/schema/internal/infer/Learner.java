package dev.xsdtable.schema.internal.infer;

import dev.xsdtable.schema.internal.model.RowPath;
import java.util.List;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Learns from documents for which there is no mapping yet. */
public interface Learner {
  /** Returns the elements that are records, of which a damaged one can be passed over. */
  List<RowPath> rows();

  /** Reads a document from its start to its end. */
  void add(XMLStreamReader in) throws XMLStreamException;

  /** Returns the names of the top-level elements seen so far. */
  List<QName> roots();

  /** Returns the row paths that it needs to see, and has not. */
  default List<String> missingRows() {
    return List.of();
  }

  /** Returns whether it can take no more. */
  default boolean isFull() {
    return false;
  }
}
