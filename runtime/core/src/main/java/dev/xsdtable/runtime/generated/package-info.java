/**
 * What generated code calls. It stays compatible with the code of earlier releases of the plugin,
 * and is not meant for code written by hand.
 */
package dev.xsdtable.runtime.generated;
