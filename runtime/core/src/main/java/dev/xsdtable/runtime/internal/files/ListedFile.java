package dev.xsdtable.runtime.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a listing said of a file, in a form that travels. {@link Inputs#reopen} finds that very
 * version in another process, and until then it cannot be read.
 *
 * @param name see {@link InputFile#name}
 * @param id see {@link InputFile#id}
 * @param link see {@link InputFile#link}
 * @param size see {@link InputFile#size}
 * @param version see {@link InputFile#version}
 * @param modified see {@link InputFile#modified}
 * @param knownChecksum null as long as it would cost a read
 */
public record ListedFile(
    String name,
    String id,
    @Nullable String link,
    long size,
    String version,
    Instant modified,
    @Nullable String knownChecksum)
    implements InputFile, Serializable {
  /** Describes a file that is not a pipe. */
  public static ListedFile of(InputFile file) {
    String checksum =
        file instanceof RemoteFile remote
            ? remote.checksum()
            : file instanceof LocalFile local ? local.knownChecksum() : null;
    return file instanceof ListedFile listed
        ? listed
        : new ListedFile(
            file.name(),
            file.id(),
            file.link(),
            file.size(),
            file.version(),
            file.modified(),
            checksum);
  }

  @Override
  public String checksum() throws IOException {
    if (knownChecksum == null) {
      throw notReopened();
    }
    return knownChecksum;
  }

  @Override
  public InputStream open(long offset) throws IOException {
    throw notReopened();
  }

  private IOException notReopened() {
    return new IOException("it could not be read when the job was launched");
  }
}
