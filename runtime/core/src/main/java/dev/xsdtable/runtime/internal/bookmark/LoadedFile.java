package dev.xsdtable.runtime.internal.bookmark;

import java.io.Serializable;

/**
 * One content of one file, as it went into one table.
 *
 * @param id the file's absolute path or URI
 * @param version the stamp that it had, which spares reading it for its checksum
 * @param checksum the checksum of its content
 * @param rows the rows that it gave
 */
public record LoadedFile(String id, String version, String checksum, long rows)
    implements Serializable {}
