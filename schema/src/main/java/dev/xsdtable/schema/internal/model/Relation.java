package dev.xsdtable.schema.internal.model;

import java.util.List;

/**
 * An {@code xs:keyref} between two tables, for the data dictionary.
 *
 * @param name the keyref's name
 * @param table the referring table
 * @param columns its columns, as dotted paths
 * @param targetTable the table that holds the key
 * @param targetColumns the key's columns
 */
public record Relation(
    String name,
    String table,
    List<String> columns,
    String targetTable,
    List<String> targetColumns) {}
