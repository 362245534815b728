package dev.xsdtable.benchmarks.contender;

import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_DOCUMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.benchmarks.data.Workload;
import java.nio.file.Path;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;

/** Asks the parser for every name, text and attribute value, and does nothing with them. */
public final class BareScan extends StaxPass {
  private final String rowTag;
  private final int rowDepth;

  /** Keeps the compiler from dropping the calls. */
  long touched;

  BareScan(Workload workload) {
    rowTag = workload.rowTag();
    rowDepth = workload.rowDepth();
  }

  /** Scans once, and prints the rows. Takes the workload and a folder. */
  public static void main(String[] args) throws Exception {
    System.out.println(new BareScan(Workload.valueOf(args[0])).run(Path.of(args[1])));
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Aalto interns names.
  long read(XMLStreamReader2 in) throws XMLStreamException {
    long rows = 0;
    long sum = 0;
    for (int event = in.next(); event != END_DOCUMENT; event = in.next()) {
      if (event == START_ELEMENT) {
        rows += in.getLocalName() == rowTag && in.getDepth() == rowDepth ? 1 : 0;
        for (int i = 0, count = in.getAttributeCount(); i < count; i++) {
          sum += in.getAttributeValue(i).length();
        }
      } else if (event == CHARACTERS) {
        sum += in.getTextCharacters()[in.getTextStart()] + in.getTextLength();
      }
    }
    touched += sum;
    return rows;
  }
}
