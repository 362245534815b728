package dev.xsdtable.runtime.internal.row.json;

import dev.xsdtable.runtime.internal.row.value.JsonSyntax;
import dev.xsdtable.runtime.internal.row.wire.Words;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Measures JSON that xsdtable has rendered, which is sound and has no white space. */
public final class JsonText {
  private static final byte[] ORDER = "\"_order\":".getBytes(StandardCharsets.US_ASCII);
  private static final byte[] TYPE = "\"_type\":".getBytes(StandardCharsets.US_ASCII);

  /** The bit that makes a square bracket a curly one. */
  private static final long CURLY = Words.ONES * 0x20;

  private JsonText() {}

  /**
   * Returns the number of scalars, without those that only describe the others.
   *
   * <p>{@code {"a":[1,"x,y"],"b":{},"_type":"T"}} has three commas outside its strings, and so four
   * leaves. One is empty and one describes, which leaves two values. Counted so, eight bytes are
   * taken at once, and hardly a branch depends on the text.
   */
  public static int countValues(byte[] json, int start, int end) {
    int count = 1;
    long openQuotes = 0;
    for (int at = start; at < end; ) {
      long word = Words.head(json, at, end);
      long next = Words.at(json, at + 1);
      int step = 8;
      long escapes = Words.equal(word, '\\');
      if (escapes != 0) {
        word = Words.head(json, at, at + Words.first(escapes));
        step = Words.first(escapes) + 2;
      }
      long quotes = Words.everyEqual(word, '"');
      // Each byte of the product is the number of quotes up to it, which is odd inside a string.
      long inString = ((((quotes >>> 7) + openQuotes) * Words.ONES) << 7) & Words.HIGH;
      openQuotes = inString >>> 63;
      long empty = Words.everyEqual(word | CURLY, '{') & Words.everyEqual(next | CURLY, '}');
      count += Long.bitCount(Words.everyEqual(word, ',') & ~inString);
      count -= Long.bitCount(empty & ~inString);
      long underscored = quotes & inString & Words.everyEqual(next, '_');
      for (; underscored != 0; underscored &= underscored - 1) {
        count -= describing(json, at + Words.first(underscored), end);
      }
      at += step;
    }
    return count;
  }

  /** Returns whether the strings of a member only describe the others. */
  static boolean describes(String name) {
    return name.equals("_order") || name.equals("_type");
  }

  /** Returns how many strings the member at a place has, if it is one that describes the others. */
  private static int describing(byte[] json, int key, int end) {
    int length =
        is(ORDER, json, key, end) ? ORDER.length : is(TYPE, json, key, end) ? TYPE.length : 0;
    if (length == 0) {
      return 0;
    }
    int at = key + length;
    if (json[at] != '[') {
      return json[at] == '"' ? 1 : 0;
    }
    int count = 0;
    for (; json[at] != ']' && json[at + 1] == '"'; at = closingQuote(json, at + 1) + 1) {
      count++;
    }
    return count;
  }

  /** Returns whether BigQuery would refuse the text for its depth. */
  public static boolean isTooDeep(byte[] json) {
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

  private static boolean is(byte[] key, byte[] json, int at, int end) {
    return Arrays.equals(key, 0, key.length, json, at, Math.min(end, at + key.length));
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
