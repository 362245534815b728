/**
 * The Java API of xsdtable.
 *
 * <ul>
 *   <li>To load, give a {@link dev.xsdtable.runtime.LoadRequest} to the generated {@link
 *       dev.xsdtable.runtime.AbstractLoader Loader}, or to an {@link dev.xsdtable.runtime.XsdTable}
 *       that reads the XSD at run time. Either returns a {@link dev.xsdtable.runtime.LoadResult}.
 *   <li>To read records without loading them, or to make a {@link dev.xsdtable.runtime.Row} of an
 *       object, use a {@link dev.xsdtable.runtime.Table}.
 * </ul>
 *
 * <p>This package, {@code adapter} and {@code generated} stay compatible from release to release.
 * Anything under {@code internal} may change at any time.
 */
package dev.xsdtable.runtime;
