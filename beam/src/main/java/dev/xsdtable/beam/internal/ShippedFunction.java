package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.step.udf.UdfSpec;
import dev.xsdtable.schema.internal.FailureException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * A Python function with the text of its file as it was at the launch, so that workers need no copy
 * of their own, and all run the same code.
 *
 * @param spec the function
 * @param script the file's bytes, in base64
 */
record ShippedFunction(UdfSpec spec, String script) implements Serializable {
  static ShippedFunction of(UdfSpec spec, LoadRequest endpoints) {
    try (InputStream in = JobFlags.inputs(endpoints).list(List.of(spec.file())).get(0).open()) {
      return new ShippedFunction(spec, Base64.getEncoder().encodeToString(in.readAllBytes()));
    } catch (IOException e) {
      throw new FailureException(spec.file() + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /**
   * Returns the function as this machine can run it: in its own place, beside the modules that it
   * imports, if the same file is there; and otherwise from a temporary copy.
   */
  UdfSpec install() {
    byte[] bytes = Base64.getDecoder().decode(script);
    try {
      Path place = spec.file().contains("://") ? null : Path.of(spec.file());
      if (place != null
          && Files.isReadable(place)
          && Arrays.equals(Files.readAllBytes(place), bytes)) {
        return spec;
      }
      // In a folder of its own, since Python imports whatever lies beside the file.
      Path folder = Files.createTempDirectory("xsdtable-udf");
      Path copy = Files.write(folder.resolve("udf.py"), bytes);
      folder.toFile().deleteOnExit();
      copy.toFile().deleteOnExit();
      return new UdfSpec(copy.toString(), spec.function(), spec.python(), spec.timeout());
    } catch (IOException e) {
      throw new FailureException(spec + ": cannot be copied to a worker: " + e.getMessage(), e);
    }
  }
}
