package dev.xsdtable.runtime.internal.bookmark;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.xsdtable.runtime.internal.files.InputNames;
import java.io.Serializable;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One content of one file, as it went into one table.
 *
 * @param id the file's absolute path or URI
 * @param version the stamp that it had, which spares reading it for its checksum
 * @param checksum the checksum of its content
 * @param rows the rows that it gave
 * @param link the path by which it was found, if a link made that another; since version 2
 * @param sha256 the hash of its content, if the load skipped copies; since version 2
 * @param modified when it was last modified, in ISO 8601; since version 2
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LoadedFile(
    String id,
    String version,
    String checksum,
    long rows,
    @Nullable String link,
    @Nullable String sha256,
    @Nullable String modified)
    implements Serializable {
  /** Makes a file that has no link, no hash and no time. */
  public LoadedFile(String id, String version, String checksum, long rows) {
    this(id, version, checksum, rows, null, null, null);
  }

  /** Returns the file with the rows of another of its ranges. */
  public LoadedFile plus(LoadedFile range) {
    return new LoadedFile(
        id,
        version,
        checksum,
        rows + range.rows,
        link,
        sha256 == null ? range.sha256 : sha256,
        modified);
  }

  /** Returns when the file was last modified; the epoch if that was not recorded. */
  public Instant modifiedAt() {
    try {
      return modified == null ? Instant.EPOCH : Instant.parse(modified);
    } catch (DateTimeParseException e) {
      return Instant.EPOCH;
    }
  }

  /** Returns those of the inputs that name this file, or the link by which it was found. */
  public List<String> namedBy(InputNames inputs) {
    return link == null
        ? inputs.naming(id)
        : Stream.concat(inputs.naming(id).stream(), inputs.naming(link).stream()).toList();
  }
}
