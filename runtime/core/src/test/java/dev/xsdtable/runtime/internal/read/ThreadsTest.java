package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.files.BulkInputStream;
import dev.xsdtable.runtime.internal.record.Transcoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Loads one file of several chunks, as users do, on one thread and on many. */
class ThreadsTest {
  private static final int RECORDS = 15_000;
  private static final String XSD =
      """
      <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:x"
          elementFormDefault="qualified">
        <element name="feed"><complexType><sequence>
          <element name="batch" maxOccurs="unbounded"><complexType><sequence>
            <element name="no" type="int"/>
            <element name="r" maxOccurs="unbounded"><complexType><sequence>
              <element name="n" type="int"/>
              <element name="r" type="string"/>
            </sequence></complexType></element>
          </sequence></complexType></element>
        </sequence></complexType></element>
      </schema>
      """;

  @TempDir Path folder;

  @Test
  void rowsOrderLinesAndDeadLettersAreTheSame() throws IOException {
    Path file = Files.write(folder.resolve("feed.xml"), gzip(document()));
    List<String> rows = new ArrayList<>();
    for (int n = 0; n < RECORDS; n++) {
      if (!isBad(n)) {
        rows.add(
            "{\"n\":" + n + ",\"r\":\"é😀</a:r>\",\"no\":" + n / 4000 + ",\"_line\":" + (n + 2));
      }
    }

    List<List<String>> letters = new ArrayList<>();
    for (int threads : List.of(1, 2, 5)) {
      Path bad = folder.resolve("bad" + threads);
      assertThat(load(file, threads, "--provenance", "--dead-letter", bad).exits(0).lines())
          .map(row -> row.replaceFirst("\"_file\":\"[^\"]*\",(.*),\"_loaded_at.*", "$1"))
          .isEqualTo(rows);
      try (Stream<Path> files = Files.list(bad)) {
        letters.add(Files.readAllLines(files.filter(Files::isRegularFile).findAny().orElseThrow()));
      }
    }
    assertThat(letters.get(0)).hasSize(RECORDS - rows.size());
    assertThat(letters).containsOnly(letters.get(0));
  }

  @Test
  void theFirstFaultIsTheOneThatFailsTheFile() throws IOException {
    String cut = document().replace("</a:feed>", "");
    Path file = Files.writeString(folder.resolve("feed.xml"), cut);

    for (int threads : List.of(1, 2, 5)) {
      assertThat(load(file, threads).exits(1).err()).startsWith(file + ":9002: r/n: \"9000,5\"");
    }
  }

  /** Hangs unless two workers have begun while the caller's thread is still unzipping. */
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void unzippingOverlapsParsingOnEveryThread() throws IOException {
    StringBuilder xml = new StringBuilder("<feed>");
    new Random(1).longs(RECORDS * 4).forEach(id -> xml.append("<r id='" + id + "'/>"));
    byte[] packed = gzip(xml + "</feed>");
    Reading reading = Reading.of(Reading.FEED, "feed/r");
    Phaser allAtWork = new Phaser(3);
    MemoryFile file =
        new MemoryFile(packed, 4096) {
          @Override
          public InputStream open(long offset) {
            return new BulkInputStream(super.open(offset)) {
              private int given;

              @Override
              public int read(byte[] buffer, int from, int length) throws IOException {
                if (given > packed.length / 3 && allAtWork.getPhase() == 0) {
                  allAtWork.arriveAndAwaitAdvance();
                }
                int count = in.read(buffer, from, length);
                given += count;
                return count;
              }
            };
          }
        };
    AtomicInteger rows = new AtomicInteger();

    try (FileConverter converter =
        new XmlFileConverter(
            reading.mapping(),
            table -> {
              allAtWork.arriveAndAwaitAdvance();
              return new Transcoder(reading.mapping(), table);
            },
            new ReadSettings(2, null, Reading.CLOCK, 512 << 10))) {
      converter.convert(file, part -> rows.addAndGet(part.tables().get(0).rows().size()));
    }

    assertThat(rows).hasValue(RECORDS * 4);
  }

  private static boolean isBad(int n) {
    return n >= 9000 && n % 500 == 0;
  }

  private static String document() {
    StringBuilder xml = new StringBuilder("<a:feed xmlns:a='urn:x'><a:batch><a:no>0</a:no>\n");
    for (int n = 0; n < RECORDS; n++) {
      if (n > 0 && n % 4000 == 0) {
        xml.append("</a:batch><a:batch><a:no>" + n / 4000 + "</a:no>");
      }
      String value = n + (!isBad(n) ? "" : n % 1000 == 0 ? ",5" : "&");
      xml.append("<!-- <a:r> --><a:r><a:n>" + value + "</a:n><?p </a:r>?>")
          .append("<a:r>é😀<![CDATA[</a:r>]]></a:r></a:r>\r\n");
    }
    return xml + "</a:batch></a:feed>";
  }

  private LoadOutput load(Path file, int threads, Object... options) throws IOException {
    Path xsd = Files.writeString(folder.resolve("feed.xsd"), XSD);
    List<Object> mapping =
        List.of("--xsd", xsd, "--row", "feed/batch/r", "--context", "feed/batch/no");
    return LoadOutput.run(mapping, "--to", "-", "--threads", threads, List.of(options), file);
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
