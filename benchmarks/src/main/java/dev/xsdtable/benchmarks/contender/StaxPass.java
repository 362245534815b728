package dev.xsdtable.benchmarks.contender;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.xsdtable.benchmarks.data.Input;
import java.io.BufferedInputStream;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.codehaus.stax2.XMLStreamReader2;

/** A pass that opens each file with Aalto, set for speed. */
abstract class StaxPass implements Pass {
  private static final int BUFFER_BYTES = 1 << 16;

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
      // Aalto asks for 4,000 bytes at a time, which would be a system call each.
      int buffer = (int) Math.min(Files.size(file), BUFFER_BYTES);
      try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file), buffer)) {
        XMLStreamReader2 in = (XMLStreamReader2) factory.createXMLStreamReader(bytes);
        rows += read(in);
        in.close();
      }
    }
    return rows;
  }
}
