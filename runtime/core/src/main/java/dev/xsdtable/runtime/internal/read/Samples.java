package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.schema.internal.infer.Learner;
import dev.xsdtable.schema.internal.mapper.XmlPath;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads files for inference. Every value that a load would take from them has its say in the types,
 * so a damaged record, member or file does not hide what comes after it.
 */
public final class Samples {
  private static final int FAILURES_SHOWN = 10;

  private final Learner inferrer;
  private final SampleReader reader;
  private final List<Problem> failures = new ArrayList<>();

  /** The first damaged record of each local name. */
  private final Map<String, Problem> firstDamaged = new LinkedHashMap<>();

  private long damaged;
  private long failed;

  private Samples(Learner inferrer, ReadSettings settings) {
    this.inferrer = inferrer;
    this.reader =
        new SampleReader(
            inferrer.rows(),
            settings,
            record -> {
              damaged++;
              firstDamaged.putIfAbsent(record.path(), record);
            },
            this::passOver);
  }

  /**
   * Adds files to what an inferrer has seen.
   *
   * @return the names of the CSV columns or JSON members that stand beside the XML
   * @param warnings hears what was passed over
   * @throws FileFailedException if damage has left nothing to infer from
   */
  public static Set<String> read(
      List<InputFile> files, Learner inferrer, ReadSettings settings, Consumer<Problem> warnings) {
    Samples samples = new Samples(inferrer, settings);
    files.forEach(samples::readFile);
    Problem cause = samples.whyNothingIsKnown();
    if (cause != null) {
      throw new FileFailedException(cause);
    }
    samples.warn(warnings);
    return samples.reader.fields();
  }

  private void readFile(InputFile file) {
    try {
      reader.read(file, inferrer::add);
    } catch (FileFailedException e) {
      passOver(e);
    }
  }

  private void passOver(FileFailedException failure) {
    if (inferrer.isFull()) {
      throw failure;
    }
    if (++failed <= FAILURES_SHOWN) {
      failures.add(failure.problem());
    }
  }

  private @Nullable Problem whyNothingIsKnown() {
    if (!reader.anyWhole()) {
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
    if (failed > failures.size()) {
      warnings.accept(
          LoadRule.INFERRED.problem(
              "The same goes for " + (failed - failures.size()) + " more files or texts"));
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
