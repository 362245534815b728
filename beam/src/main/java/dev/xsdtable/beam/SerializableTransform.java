package dev.xsdtable.beam;

import dev.xsdtable.runtime.Transform;
import java.io.Serializable;

/**
 * A {@link Transform} that can travel to workers.
 *
 * @param <T> the class of the table's row element
 */
@FunctionalInterface
public interface SerializableTransform<T> extends Transform<T>, Serializable {}
