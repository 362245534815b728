package dev.xsdtable.testing.internal.rows;

import com.google.protobuf.CodedInputStream;
import java.io.IOException;

/** Reads one protobuf value, whose tag has been consumed, as a value of its column. */
@FunctionalInterface
interface FieldReader {
  /** Returns the stored value, or throws {@link BadRow}. */
  Object read(CodedInputStream in) throws IOException;

  /** Consumes the value and refuses all that {@link #read} does, but need not build it. */
  default void check(CodedInputStream in) throws IOException {
    read(in);
  }
}
