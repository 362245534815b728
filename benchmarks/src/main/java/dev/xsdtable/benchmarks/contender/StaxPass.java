package dev.xsdtable.benchmarks.contender;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.xsdtable.benchmarks.data.Input;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.codehaus.stax2.XMLStreamReader2;

/** A pass that opens each file with Aalto, set for speed. */
abstract class StaxPass implements Pass {
  private final InputFactoryImpl factory = new InputFactoryImpl();

  StaxPass() {
    factory.configureForSpeed();
  }

  /** Reads a document to its end, and returns its rows. */
  abstract long read(XMLStreamReader2 in) throws Exception;

  @Override
  public final long run(Path folder) throws Exception {
    long rows = 0;
    for (Path file : Input.files(folder)) {
      try (InputStream bytes = Files.newInputStream(file)) {
        XMLStreamReader2 in = (XMLStreamReader2) factory.createXMLStreamReader(bytes);
        rows += read(in);
        in.close();
      }
    }
    return rows;
  }
}
