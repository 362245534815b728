package dev.xsdtable.runtime.internal.read.route;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.Arrays;

/** Tells the start tags that may be rows' from most others, by a hash of their local names. */
public final class RowNames {
  private final boolean[] hashes = new boolean[1024];

  RowNames(Mapping mapping) {
    for (TableMapping table : mapping.tables()) {
      if (table.path().equals(RowPath.ANY_ROOT)) {
        Arrays.fill(hashes, true);
      }
      byte[] name = (table.path().element().getLocalPart() + ">").getBytes(UTF_8);
      hashes[hash(name, 0)] = true;
    }
  }

  /** Returns whether the markup at a place may be the start tag of a row. */
  public boolean mayBeAt(byte[] text, int tag) {
    return Markup.isStartTag(text, tag, text.length) && hashes[hash(text, tag + 1)];
  }

  private int hash(byte[] text, int name) {
    int hash = 0;
    for (int i = name; i < text.length; i++) {
      int b = text[i] & 0xFF;
      if (b <= ' ' || b == '>' || b == '/') {
        break;
      }
      hash = b == ':' ? 0 : 31 * hash + b;
    }
    return hash & (hashes.length - 1);
  }
}
