package dev.xsdtable.schema.internal.model;

import java.util.List;

/**
 * The text of every XSD that a mapping was made from, so that {@code validate} needs no files and
 * resolves nothing.
 *
 * @param roots the ids of the documents that the user named
 * @param documents all documents
 * @param unordered the local names of the elements and types whose content XSD 1.0 cannot express,
 *     so that a validator's verdict on the order and number of their children does not count
 */
public record SchemaDocuments(
    List<String> roots, List<Document> documents, List<String> unordered) {
  /** For a mapping that does not validate. */
  public static final SchemaDocuments NONE = new SchemaDocuments(List.of(), List.of(), List.of());

  /**
   * One XSD.
   *
   * @param id a name that is unique, and the same on every machine
   * @param text XSD 1.0, with no DOCTYPE. Each import, include and redefine has the id of its
   *     target as {@code schemaLocation}.
   */
  public record Document(String id, String text) {}
}
