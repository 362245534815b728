package dev.xsdtable.runtime.internal.record.fast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.scan.Fault;
import dev.xsdtable.runtime.internal.xml.scan.Scanner;
import dev.xsdtable.runtime.internal.xml.scan.StaxView;
import dev.xsdtable.schema.internal.model.Lineage;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Learns a new {@link Run}: it finds where the markup ends, and has the scanner judge each start
 * tag. It never decides by a byte after the run's end, so whatever text has the same bytes at that
 * place means the same.
 *
 * <pre>
 * 1&lt;/id&gt; &lt;price currency="EUR"&gt;4.50     the runs are  &lt;/id&gt; &lt;price currency="  and  "&gt;
 * </pre>
 */
final class RunReader {
  /** A run ends at the first tag after so many bytes, since long ones seldom repeat. */
  private static final int USUAL_LENGTH = 256;

  private static final int MAX_LENGTH = 8 << 10;

  // About what each of these takes of the heap.
  private static final int RUN_BYTES = 120;
  private static final int STEP_BYTES = 36;

  private final byte[] text;
  private final int start;
  private final Scanner scanner;
  private final int limit;
  private final List<RowAction> steps = new ArrayList<>();
  private WrittenElement node;
  private int at;
  private int lastTag = -1;

  /** Where the start tag at hand begins, which may be before the run. */
  private int tagStart;

  private RunReader(WrittenElement node, byte[] text, int start, Scanner scanner) {
    this.scanner = scanner;
    this.node = node;
    this.text = text;
    this.start = start;
    this.limit = (int) Math.min(text.length, (long) start + MAX_LENGTH);
    this.at = start;
  }

  /**
   * Reads the run that the text has at a position, and adds it to its place.
   *
   * @param tagStart where the last start tag began
   */
  static Run learn(
      Junction place, byte[] text, int start, int tagStart, Budget budget, Scanner scanner) {
    RunReader reader = new RunReader(place.node, text, start, scanner);
    reader.tagStart = tagStart;
    Run run = null;
    try {
      if (place.tag != null) {
        reader.at++; // The quote that ended the last value.
        run = reader.restOfStartTag(place.tag);
      }
      while (run == null) {
        run = reader.markup();
      }
    } finally {
      budget.learn(RUN_BYTES + 2 * (reader.at - start) + STEP_BYTES * reader.steps.size());
    }
    place.add(run, text, start);
    return run;
  }

  /** Reads white space and the markup after it, and returns the run if that ends it. */
  private @Nullable Run markup() {
    if (at - start >= USUAL_LENGTH) {
      return run(Run.Sequel.MARKUP, node.content);
    }
    skipSpace();
    int tag = at;
    Declined.unless(take('<'));
    if (take('/')) {
      return endTag();
    } else if (take('!')) {
      Declined.unless(ValueReader.isComment(text, tag));
      at = tag + ValueReader.COMMENT.length();
      return run(Run.Sequel.COMMENT, node.content);
    }
    lastTag = tag - start;
    tagStart = tag;
    return restOfStartTag(new Tag(name(), List.of()));
  }

  private @Nullable Run endTag() {
    Declined.unless(name().equals(node.name));
    skipSpace();
    Declined.unless(take('>'));
    if (!node.isWrapper() && node.element().needsClosing()) {
      steps.add(new RowAction(RowAction.Kind.CLOSE, node.element()));
    }
    node = node.parent();
    return afterChild();
  }

  /** Returns the run if the end of a child of the open element ends it. */
  private @Nullable Run afterChild() {
    if (node.isAboveRows()) {
      return run(Run.Sequel.END, node.content);
    }
    return node.mixed == null ? null : run(Run.Sequel.MIXED, node.content);
  }

  private @Nullable Run restOfStartTag(Tag begun) {
    Tag tag = begun;
    while (true) {
      boolean spaced = skipSpace();
      if (take('>')) {
        return open(tag, false);
      } else if (take('/')) {
        Declined.unless(take('>'));
        return open(tag, true);
      }
      Declined.unless(spaced);
      String name = name();
      skipSpace();
      Declined.unless(take('='));
      skipSpace();
      Declined.unless(take('"') || take('\''));
      if (!isFixed(name)) {
        return run(Run.Sequel.ATTRIBUTE, node.inside(tag.with(name, null)));
      }
      int end = ValueReader.plainEnd(text, at, text[at - 1]);
      Declined.unless(end < limit && text[end] == text[at - 1]);
      tag = tag.with(name, new String(text, at, end - at, UTF_8));
      at = end + 1;
    }
  }

  /** Returns whether an attribute is likely to say how its element is read. */
  private boolean isFixed(String name) {
    if (name.endsWith(":type") || name.endsWith(":nil")) {
      String prefix = name.substring(0, name.indexOf(':'));
      String namespace = node.namespaces.get(prefix);
      if (namespace == null || namespace.equals(W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
        return true;
      }
    }
    return Tag.declares(name);
  }

  private @Nullable Run open(Tag tag, boolean empty) {
    XMLStreamReader in = new StaxView(scanner.open(text, tagStart, node.namespaces));
    try {
      in.next();
    } catch (XMLStreamException e) {
      throw new Declined(Way.UNUSUAL_XML);
    }
    Holes hole = node.holeAt(in.getName());
    if (hole != null && hole.table() != Lineage.NONE) {
      Run run = run(Run.Sequel.ROW, node.content);
      run.row = new InnerRows.RowTag(hole.table(), in.getName(), node.namespaces);
      return run;
    }
    WrittenElement child =
        hole != null && hole.isWrapper()
            ? node.wrapper(tag, in, hole)
            : node.open(tag, in, empty, steps);
    if (child == null && (node.isAboveRows() || node.isWrapper())) {
      throw new Declined(Way.UNUSUAL_ROW);
    } else if (child == null) {
      return run(hole == null ? Run.Sequel.SUBTREE : Run.Sequel.SUBTREE_WITH_ROWS, node.content);
    } else if (empty) {
      return afterChild();
    }
    node = child;
    if (node.mixed != null) {
      return run(Run.Sequel.MIXED_START, node.content);
    }
    return node.text() == null ? null : run(Run.Sequel.TEXT, node.content);
  }

  private Run run(Run.Sequel sequel, Junction next) {
    return new Run(text, start, at, steps, lastTag, sequel, next);
  }

  private String name() {
    try {
      String name = scanner.readName(text, at).written();
      at = scanner.end();
      Declined.unless(at < limit);
      return name;
    } catch (Fault e) {
      throw new Declined(Way.UNUSUAL_XML);
    }
  }

  private boolean skipSpace() {
    int from = at;
    at = Markup.skipSpace(text, at, limit);
    return at > from;
  }

  private boolean take(char c) {
    boolean there = at < limit && text[at] == c;
    at += there ? 1 : 0;
    return there;
  }
}
