/**
 * The XML adapters of the generated JAXB classes. They read text as the loader does, and throw an
 * {@link java.lang.IllegalArgumentException} for what it would reject. Empty text is null.
 */
package dev.xsdtable.runtime.adapter;
