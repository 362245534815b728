/**
 * What a user's code sees of xsdtable: a generated {@link dev.xsdtable.runtime.Table}, the {@link
 * dev.xsdtable.runtime.Row} that it makes of an object, and the {@link
 * dev.xsdtable.runtime.AbstractLoader loader}.
 *
 * <p>This package, {@code adapter} and {@code generated} stay compatible from release to release.
 * Anything under {@code internal} may change at any time.
 */
package dev.xsdtable.runtime;
