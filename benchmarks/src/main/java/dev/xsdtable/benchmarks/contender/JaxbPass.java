package dev.xsdtable.benchmarks.contender;

import dev.xsdtable.benchmarks.data.Workload;
import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Unmarshaller;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;

/** JAXB over Aalto, a record at a time, with one unmarshaller and no validation. */
final class JaxbPass extends StaxPass {
  private final Workload workload;
  private final Class<?> rowClass;
  private final Unmarshaller unmarshaller;
  private final Consumer<Object> sink;

  JaxbPass(Workload workload, Consumer<Object> sink) throws JAXBException {
    this.workload = workload;
    this.sink = sink;
    rowClass = workload.table().type();
    unmarshaller = JAXBContext.newInstance(rowClass).createUnmarshaller();
  }

  @Override
  long read(XMLStreamReader2 in) throws XMLStreamException, JAXBException {
    long rows = 0;
    while (in.hasNext()) {
      if (in.isStartElement() && in.getLocalName().equals(workload.rowTag())) {
        sink.accept(unmarshaller.unmarshal(in, rowClass).getValue());
        rows++;
      } else {
        in.next();
      }
    }
    return rows;
  }
}
