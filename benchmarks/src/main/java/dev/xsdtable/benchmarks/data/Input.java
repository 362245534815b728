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

/**
 * A folder of generated XML.
 *
 * @param folder holds the files, and nothing else
 * @param bytes their size together
 * @param rows the rows that every reader must find
 */
public record Input(Workload workload, Path folder, long bytes, long rows) {
  private static final int ROWS_IN_SMALL_FILE = 3;

  /** Writes one file of about so many megabytes. */
  public static Input large(Workload workload, Path directory, int megabytes) throws IOException {
    Path folder = Files.createDirectories(directory.resolve(workload + "-" + megabytes + "MB"));
    Path file = folder.resolve("data.xml");
    Documents documents = new Documents(workload);
    long rows = 0;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      out.write(documents.header().getBytes(UTF_8));
      for (long size = 0; size < megabytes * 1_000_000L; rows++) {
        byte[] record = documents.next().getBytes(UTF_8);
        out.write(record);
        size += record.length;
      }
      out.write(documents.footer().getBytes(UTF_8));
    }
    return new Input(workload, folder, Files.size(file), rows);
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
    return new Input(workload, folder, bytes, (long) files * ROWS_IN_SMALL_FILE);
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
          reader + " gave " + found + " rows of " + workload.label() + ", not " + rows);
    }
  }

  public double megabytes() {
    return (double) bytes / 1e6;
  }
}
