package dev.xsdtable.schema.internal.model;

/** XSD's {@code whiteSpace} facet. */
public enum WhiteSpace {
  PRESERVE,
  REPLACE,
  COLLAPSE
}
