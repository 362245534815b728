package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.unpack.Unpacker;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import dev.xsdtable.schema.internal.infer.XsdInferrer;
import dev.xsdtable.schema.internal.mapper.XmlPath;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads files for inference. Every value that a load would take from them has its say in the types,
 * so a damaged record, member or file does not hide what comes after it.
 */
public final class Samples {
  private final XsdInferrer inferrer;
  private final @Nullable Charset encoding;
  private final Leniency leniency;
  private final XmlDocuments documents;
  private final List<Problem> failures = new ArrayList<>();

  /** The first damaged record of each local name. */
  private final Map<String, Problem> firstDamaged = new LinkedHashMap<>();

  private long damaged;
  private boolean anyWhole;

  private Samples(
      XsdInferrer inferrer, @Nullable Charset encoding, Leniency leniency, Memory memory) {
    this.inferrer = inferrer;
    this.encoding = encoding;
    this.leniency = leniency;
    this.documents =
        new XmlDocuments(
            inferrer.rows(),
            leniency,
            memory,
            record -> {
              damaged++;
              firstDamaged.putIfAbsent(record.path(), record);
            });
  }

  /**
   * Adds files to what an inferrer has seen.
   *
   * @param encoding as in {@link ReadSettings}
   * @param warnings hears what was passed over
   * @throws FileFailedException if damage has left nothing to infer from
   */
  public static void read(
      List<InputFile> files,
      XsdInferrer inferrer,
      @Nullable Charset encoding,
      Leniency leniency,
      Memory memory,
      Consumer<Problem> warnings) {
    Samples samples = new Samples(inferrer, encoding, leniency, memory);
    files.forEach(samples::readFile);
    Problem cause = samples.whyNothingIsKnown();
    if (cause != null) {
      throw new FileFailedException(cause);
    }
    samples.warn(warnings);
  }

  private void readFile(InputFile file) {
    try {
      Unpacker.forEachDocument(file, new Notes(), this::readMember);
    } catch (FileFailedException e) {
      passOver(e);
    }
  }

  private void readMember(String name, InputStream in) throws IOException {
    try {
      documents.forEach(name, XmlFileConverter.decode(name, in, encoding, leniency), inferrer::add);
      anyWhole = true;
    } catch (FileFailedException e) {
      if (e.getCause() instanceof IOException cause && !(cause instanceof UndecodableException)) {
        throw e; // The bytes themselves cannot be had, so neither can those of the next member.
      }
      passOver(e);
    }
  }

  private void passOver(FileFailedException failure) {
    if (inferrer.isFull()) {
      throw failure;
    }
    failures.add(failure.problem());
  }

  private @Nullable Problem whyNothingIsKnown() {
    if (!anyWhole) {
      return failures.isEmpty() ? null : failures.get(0);
    }
    List<String> missing =
        inferrer.missingRows().stream()
            .flatMap(path -> XmlPath.loose(path).stream())
            .map(path -> path.element().getLocalPart())
            .toList();
    if (!missing.isEmpty() && !failures.isEmpty()) {
      return failures.get(0); // The rows may well be in the file that could not be read.
    }
    return firstDamaged.values().stream()
        .filter(record -> inferrer.roots().isEmpty() || missing.contains(record.path()))
        .findFirst()
        .orElse(null);
  }

  private void warn(Consumer<Problem> warnings) {
    for (Problem failure : failures) {
      warnings.accept(LoadRule.INFERRED.problem("Inferring nothing from the rest of " + failure));
    }
    if (damaged > 0) {
      String records =
          damaged == 1
              ? "a damaged record,"
              : String.format(Locale.ROOT, "%,d damaged records, the first", damaged);
      warnings.accept(
          LoadRule.INFERRED.problem(
              "Inferring nothing from "
                  + records
                  + " at "
                  + firstDamaged.values().iterator().next()));
    }
  }
}
