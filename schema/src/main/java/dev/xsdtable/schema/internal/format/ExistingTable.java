package dev.xsdtable.schema.internal.format;

import dev.xsdtable.schema.internal.model.TableSpec;

/**
 * What a schema file says of a table.
 *
 * @param spec the table; its name is empty unless the file is a whole table resource
 * @param hasLayout whether the file says how the table is partitioned and clustered, which a bare
 *     schema does not
 */
public record ExistingTable(TableSpec spec, boolean hasLayout) {}
