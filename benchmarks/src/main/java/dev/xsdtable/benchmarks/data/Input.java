package dev.xsdtable.benchmarks.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * A folder of generated XML.
 *
 * @param folder holds the files, and nothing else
 * @param bytes the size of their XML together
 * @param rows the rows that every reader must find
 */
public record Input(Workload workload, Variant variant, Path folder, long bytes, long rows) {
  private static final int ROWS_IN_SMALL_FILE = 3;

  /** Writes one file with about so many megabytes of XML. */
  public static Input large(
      Workload workload, Variant variant, Corpus corpus, Path directory, int megabytes)
      throws IOException {
    Path folder =
        Files.createDirectories(
            directory.resolve(workload + "-" + variant + "-" + megabytes + "MB"));
    Records records = workload.isReal() ? corpus.records(workload) : new Documents(workload);
    long rows = 0;
    long bytes = 0;
    try (OutputStream out = create(folder, variant)) {
      bytes += write(variant.apply(records.header()), out);
      for (; bytes < megabytes * 1_000_000L; rows++) {
        bytes += write(variant.apply(records.next()), out);
      }
      bytes += write(variant.apply(records.footer()), out);
    }
    return new Input(workload, variant, folder, bytes, rows);
  }

  private static OutputStream create(Path folder, Variant variant) throws IOException {
    OutputStream file =
        variant == Variant.GZIP
            ? new GZIPOutputStream(Files.newOutputStream(folder.resolve("data.xml.gz")), 1 << 16)
            : Files.newOutputStream(folder.resolve("data.xml"));
    return new BufferedOutputStream(file, 1 << 16);
  }

  private static int write(String xml, OutputStream out) throws IOException {
    byte[] bytes = xml.getBytes(UTF_8);
    out.write(bytes);
    return bytes.length;
  }

  /** Writes so many files of a few orders each. */
  public static Input small(Path directory, int files) throws IOException {
    Workload workload = Workload.SMALL_FILES;
    Path folder = Files.createDirectories(directory.resolve(workload + "-" + files));
    Documents documents = new Documents(workload);
    long bytes = 0;
    for (int i = 0; i < files; i++) {
      StringBuilder xml = new StringBuilder(documents.header());
      Stream.generate(documents::next).limit(ROWS_IN_SMALL_FILE).forEach(xml::append);
      byte[] content = xml.append(documents.footer()).toString().getBytes(UTF_8);
      Files.write(folder.resolve(String.format(Locale.ROOT, "%06d.xml", i)), content);
      bytes += content.length;
    }
    return new Input(workload, Variant.PLAIN, folder, bytes, (long) files * ROWS_IN_SMALL_FILE);
  }

  /** Returns the files of a folder, by name. */
  public static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /** Stops the benchmark if a reader found other rows than there are. */
  public void check(String reader, long found) {
    if (found != rows) {
      throw new IllegalStateException(
          reader + " gave " + found + " rows of " + label() + ", not " + rows);
    }
  }

  public String label() {
    return workload.label() + variant.suffix();
  }

  public double megabytes() {
    return (double) bytes / 1e6;
  }
}
