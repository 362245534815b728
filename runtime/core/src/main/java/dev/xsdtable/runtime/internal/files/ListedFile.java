package dev.xsdtable.runtime.internal.files;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a listing said of a file, by which {@link Inputs#reopen} finds that very version in another
 * process. The components are those of {@link InputFile}.
 *
 * @param checksum null as long as it would cost a read
 */
public record ListedFile(
    String name, String id, long size, String version, @Nullable String checksum)
    implements Serializable {

  /** Describes a file that is not a pipe. */
  public static ListedFile of(InputFile file) {
    String checksum = file instanceof RemoteFile remote ? remote.checksum() : null;
    return new ListedFile(file.name(), file.id(), file.size(), file.version(), checksum);
  }

  /** Returns this file with its checksum known. */
  public ListedFile withChecksum(String known) {
    return new ListedFile(name, id, size, version, known);
  }
}
