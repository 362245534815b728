package dev.xsdtable.schema.internal.format;

import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import java.util.Optional;

/** Says why a subtree is held as JSON, in the same words wherever it is said. */
public final class JsonReasons {
  private JsonReasons() {}

  /** Returns a clause that can follow "because", if the column holds a subtree as JSON. */
  public static Optional<String> of(Column column) {
    if (!(column.content() instanceof Content.Json json)) {
      return Optional.empty();
    }
    return Optional.of(
        switch (json.reason()) {
          case RECURSION -> "its type, " + json.shape().typeName() + ", contains itself";
          case DEPTH -> "it lies deeper than BigQuery nests records";
          case WIDTH -> "its columns would take the table past maxColumns";
          case BASELINE -> "the baseline has it as JSON";
          case PRUNED -> "neither the samples nor the baseline use it";
          case SETTING -> "the settings ask for it";
        });
  }
}
