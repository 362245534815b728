package dev.xsdtable.runtime.internal.step.udf;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user's Python function, with its file's text as it was when the load began. So workers need no
 * copy of their own, and all run the same code.
 *
 * @param table whose records it takes; null if there is only one
 * @param file the file that defines it, local or in a bucket
 * @param script that file's bytes, in base64
 * @param function its name
 * @param python the program that runs it
 * @param timeout how long it may take for one record
 */
public record UdfSpec(
    @Nullable String table,
    String file,
    String script,
    String function,
    String python,
    Duration timeout)
    implements Serializable {
  /** Reads the function of a request; returns null if it has none. */
  public static List<UdfSpec> of(LoadRequest request, Inputs inputs) {
    return request.udfs().stream().map(udf -> parse(udf, request, inputs)).toList();
  }

  private static UdfSpec parse(String udf, LoadRequest request, Inputs inputs) {
    int colon = udf.lastIndexOf(':');
    if (colon <= 0 || !udf.substring(colon + 1).matches("(?U)\\w+")) {
      throw new UsageException("--udf " + udf + ": give [TABLE=]FILE.py:FUNCTION");
    }
    String place = udf.substring(0, colon);
    // A folder may well be called day=1, so a file of that very name wins.
    int equals =
        place.matches("[^=/:\\\\]+=.+") && inputs.find(place).isEmpty() ? place.indexOf('=') : -1;
    String table = equals < 0 ? null : place.substring(0, equals);
    String file = place.substring(equals + 1);
    try (InputStream in = inputs.list(List.of(file)).get(0).open()) {
      String script = Base64.getEncoder().encodeToString(in.readAllBytes());
      return new UdfSpec(
          table, file, script, udf.substring(colon + 1), request.python(), request.udfTimeout());
    } catch (IOException e) {
      throw FileFailedException.unreadable(file, e);
    }
  }

  /**
   * Returns the file to run: in its own place, beside the modules that it imports, if the same file
   * is there; and otherwise a copy.
   */
  Path install(Path copy) throws IOException {
    byte[] bytes = Base64.getDecoder().decode(script);
    Path place = file.contains("://") ? copy : Path.of(file);
    boolean there = Files.isReadable(place) && Arrays.equals(Files.readAllBytes(place), bytes);
    return there ? place : Files.write(copy, bytes);
  }

  @Override
  public String toString() {
    return file + ":" + function;
  }
}
