package dev.xsdtable.benchmarks.contender;

import static javax.xml.stream.XMLStreamConstants.END_DOCUMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.benchmarks.data.Workload;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.record.Transcoder;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;

/** The transcoder on the bare scan's parser: whole rows, context included, in batches of 1 MB. */
final class TranscoderPass extends StaxPass {
  private static final int BATCH_BYTES = 1 << 20;

  private final String rowTag;
  private final Transcoder transcoder;
  private final Map<String, Integer> contextColumns = new HashMap<>();
  private final Sink context = new Sink();
  private final Sink batch = new Sink();

  TranscoderPass(Workload workload) {
    rowTag = workload.rowTag();
    transcoder = new Transcoder(workload.table().mapping(), workload.table().index());
    List<Column> columns = workload.table().table().shape().columns();
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      if (column.source() == Source.CONTEXT_ELEMENT) {
        contextColumns.put(
            column.contextPath().get(column.contextPath().size() - 1).getLocalPart(), i);
      }
    }
  }

  @Override
  long read(XMLStreamReader2 in) throws XMLStreamException {
    long rows = 0;
    for (int event = in.next(); event != END_DOCUMENT; event = in.next()) {
      if (event != START_ELEMENT) {
        continue;
      }
      if (in.getLocalName().equals(rowTag)) {
        transcoder.convert(in, batch);
        batch.row(context.bytes.bytes(), 0, context.bytes.size());
        rows++;
        if (batch.bytes.size() > BATCH_BYTES) {
          batch.bytes.reset();
        }
      } else if (contextColumns.get(in.getLocalName()) == null) {
        context.bytes.reset(); // An ancestor of the rows: new context follows.
      } else {
        transcoder.convertContext(contextColumns.getOrDefault(in.getLocalName(), 0), in, context);
      }
    }
    return rows;
  }

  private static final class Sink implements RecordConverter.Output {
    final RowWriter bytes = new RowWriter();
    private final Notes notes = new Notes();

    @Override
    public void row(byte[] row, int offset, int length) {
      bytes.writeRaw(row, offset, length);
    }

    @Override
    public Notes notes() {
      return notes;
    }

    @Override
    public Map<String, String> namespaces() {
      return Map.of();
    }
  }
}
