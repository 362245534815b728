package dev.xsdtable.runtime.internal.row.step;

import dev.xsdtable.runtime.internal.row.value.JsonSyntax;
import dev.xsdtable.runtime.internal.row.wire.Words;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Measures JSON that xsdtable has rendered, which is sound and has no white space. */
final class JsonText {
  private static final byte[] ORDER = "\"_order\"".getBytes(StandardCharsets.US_ASCII);
  private static final byte[] TYPE = "\"_type\"".getBytes(StandardCharsets.US_ASCII);

  private JsonText() {}

  /** Returns the number of scalars, without those that only describe the others. */
  static int countValues(byte[] json, int start, int end) {
    int count = 0;
    boolean madeUp = false;
    for (int at = start; at < end; at++) {
      byte b = json[at];
      if (b == '"') {
        int from = at;
        at = closingQuote(json, at);
        if (at + 1 < end && json[at + 1] == ':') {
          madeUp = json[from + 1] == '_' && (is(ORDER, json, from, at) || is(TYPE, json, from, at));
        } else if (!madeUp) {
          count++;
        }
      } else if ((b == ':' || b == ',' || b == '[') && startsBareValue(json[at + 1])) {
        count++;
      }
    }
    return count;
  }

  /** Returns whether BigQuery would refuse the text for its depth. */
  static boolean isTooDeep(byte[] json) {
    int depth = 0;
    for (int at = 0; at < json.length && depth <= JsonSyntax.MAX_DEPTH; at++) {
      switch (json[at]) {
        case '"' -> at = closingQuote(json, at);
        case '{', '[' -> depth++;
        case '}', ']' -> depth--;
        default -> {}
      }
    }
    return depth > JsonSyntax.MAX_DEPTH;
  }

  private static boolean startsBareValue(byte b) {
    return b != '"' && b != '{' && b != '[' && b != ']';
  }

  private static boolean is(byte[] name, byte[] json, int first, int last) {
    return Arrays.equals(name, 0, name.length, json, first, last + 1);
  }

  private static int closingQuote(byte[] json, int opening) {
    int at = opening + 1;
    while (true) {
      long word = Words.at(json, at);
      long hits = Words.equal(word, '"') | Words.equal(word, '\\');
      at += Words.first(hits);
      if (hits != 0) {
        if (json[at] == '"') {
          return at;
        }
        at += 2;
      }
    }
  }
}
