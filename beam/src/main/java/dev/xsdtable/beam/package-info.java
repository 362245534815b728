/**
 * The load of xsdtable as Apache Beam transforms. {@link dev.xsdtable.beam.XsdTableIO} makes them,
 * and {@link dev.xsdtable.beam.BeamLoader} is a whole pipeline.
 *
 * <p>This package stays compatible from release to release. Anything under {@code internal} may
 * change at any time.
 */
package dev.xsdtable.beam;
