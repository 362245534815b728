package dev.xsdtable.schema.internal.model;

import java.util.List;

/**
 * The namespaces that an {@code xs:any} or {@code xs:anyAttribute} admits.
 *
 * @param negated whether it admits all namespaces but those listed
 * @param namespaces the list, with the empty string for no namespace
 */
public record Wildcard(boolean negated, List<String> namespaces) {
  /** Admits every name. */
  public static final Wildcard ANY = new Wildcard(true, List.of());

  public boolean admits(String namespace) {
    return negated != namespaces.contains(namespace);
  }
}
