package dev.xsdtable.runtime.internal.record.fast;

import dev.xsdtable.runtime.internal.record.KnownRow;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.row.wire.RowTooLargeException;
import dev.xsdtable.runtime.internal.xml.scan.Dialect;
import dev.xsdtable.runtime.internal.xml.scan.Scanner;
import dev.xsdtable.runtime.internal.xml.scan.StaxView;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into rows by comparing their markup instead of parsing it. Not thread-safe.
 *
 * <p>Markup repeats. All that stands between one value and the next (end tags, indentation, start
 * tags, an attribute's name) is a {@link Run}, and mostly one that has followed that {@link
 * Junction} before. So the loop here looks the run up by its bytes, takes the steps that it stands
 * for, scans the value after it, and goes on from the next place. A new run is read tag by tag,
 * once, by the {@link RunReader}.
 *
 * <p>It words no error. An element that is not a plain value or record is scanned in place, and for
 * anything else that is unusual or wrong it declines the whole record, which leaves no trace. So it
 * gives a row only where the parser's way gives the same one.
 */
public final class FastWay {
  /** What {@link #read} returns for a record that the parser must read. */
  public static final int DECLINED = -1;

  /** Near the limit on a row, the two ways might not overflow at the same byte. */
  private static final int MAX_ROW_BYTES = RowTooLargeException.MAX_BYTES / 2;

  /** The records of one name under one set of namespaces, for which alone a run is valid. */
  private record Scope(QName row, Map<String, String> namespaces) {}

  private final KnownRow row;
  private final @Nullable Holes holes;
  private final Budget budget = new Budget();
  private final ValueReader values = new ValueReader();
  private final Scanner scanner = new Scanner(Dialect.PLAIN);
  private final StaxView events = new StaxView(scanner);
  private final Map<Scope, Junction> scopes = new HashMap<>();
  private @Nullable Scope scope;
  private @Nullable Junction beforeRow;
  private Way reason = Way.UNPREDICTABLE;

  /** How far the record at hand has been read. */
  private int reached;

  /** Takes the row to fill, and where the rows of linked tables stand in its records. */
  public FastWay(KnownRow row, @Nullable Holes holes) {
    this.holes = holes;
    this.row = row;
  }

  /** Announces a text of so many bytes, and returns whether trying its records is likely to pay. */
  public boolean expect(int bytes) {
    budget.allow(bytes);
    return budget.hasTime();
  }

  /** Names the records that follow, and the namespaces in scope at their parent. */
  @SuppressWarnings("ReferenceEquality") // A miss only costs time.
  public void enter(QName name, Map<String, String> namespaces) {
    if (scope == null || scope.namespaces != namespaces || !scope.row.equals(name)) {
      scope = new Scope(name, namespaces);
      beforeRow = null;
    }
  }

  /**
   * Reads the record that starts at a place in valid UTF-8, and returns its end or {@link
   * #DECLINED}. An element of another name than was {@link #enter}ed is declined too.
   *
   * @param inner takes the rows inside it; null if those have been taken out of the text
   */
  public int read(byte[] text, int start, @Nullable InnerRows inner) {
    if (!budget.hasTime()) {
      reason = Way.UNPREDICTABLE;
      return DECLINED;
    }
    reached = start;
    try {
      row.begin();
      int end = follow(text, start, beforeRow(), inner);
      if (end == DECLINED) {
        reason = Way.UNUSUAL_ROW;
        return end; // The cause is an inner table's, whose budget has paid for it.
      }
      if (row.end() <= MAX_ROW_BYTES) {
        budget.saved(end - start);
        return end;
      }
      reason = Way.UNUSUAL_ROW;
    } catch (Declined e) {
      reason = e.reason;
    } catch (BadRecordException | RowTooLargeException e) {
      reason = Way.BAD_RECORD;
    }
    budget.declined(reached - start);
    return DECLINED;
  }

  /** Passes on the row of the record that was just read. */
  public void deliver(RecordConverter.Output out) {
    row.deliver(out);
  }

  /** Returns why the last record was declined. */
  public Way reason() {
    return reason;
  }

  /** Returns the first place after white space and comments, which may stand between records. */
  public int skipLayout(byte[] text, int from) {
    return values.skipLayout(text, from);
  }

  private Junction beforeRow() {
    if (budget.reclaimsMemory()) {
      scopes.clear();
      beforeRow = null;
    }
    if (beforeRow == null) {
      beforeRow =
          scopes.computeIfAbsent(
              Objects.requireNonNull(scope),
              first ->
                  WrittenElement.aboveRows(row, first.row, first.namespaces, holes, budget)
                      .content);
    }
    return beforeRow;
  }

  /** The hot loop: a run and a value in turn, to the end of the record. */
  private int follow(byte[] text, int start, Junction first, @Nullable InnerRows inner) {
    Junction place = first;
    int at = start;
    int tag = start;
    while (true) {
      reached = at;
      Run run = place.find(text, at);
      if (run == null) {
        run = RunReader.learn(place, text, at, tag, budget, scanner);
      }
      if (run.lastTag >= 0) {
        tag = at + run.lastTag;
      }
      at += run.length;
      for (RowAction step : run.steps) {
        step.take(text, values);
      }
      place = run.next;
      Run.Sequel sequel = run.sequel;
      if (sequel == Run.Sequel.TEXT) {
        at = values.readText(text, at, Objects.requireNonNull(run.text));
      } else if (sequel == Run.Sequel.ATTRIBUTE) {
        at = values.readAttribute(text, at, run.attribute);
      } else if (sequel == Run.Sequel.END) {
        reached = at;
        return at;
      } else if (run.row != null) {
        at = inner == null ? DECLINED : inner.read(run.row, tag, start);
        if (at == DECLINED) {
          return at;
        }
      } else if (sequel == Run.Sequel.SUBTREE_WITH_ROWS && inner != null) {
        return DECLINED;
      } else if (place.node.mixed != null) {
        place = readMixed(sequel, text, at, tag, place.node).content;
        at = reached;
      } else {
        at = readOther(run, text, at, tag);
      }
    }
  }

  private int readOther(Run run, byte[] text, int at, int tag) {
    if (run.sequel == Run.Sequel.SUBTREE || run.sequel == Run.Sequel.SUBTREE_WITH_ROWS) {
      return readChild(text, tag, run.next.node);
    }
    return run.sequel == Run.Sequel.COMMENT
        ? values.skipComment(text, at - ValueReader.COMMENT.length())
        : at;
  }

  /**
   * Reads on to a tag in a mixed element, which is then the place {@link #reached}. Returns the
   * element that is open there, which is an outer one if the parser has had to read this one.
   */
  private WrittenElement readMixed(
      Run.Sequel sequel, byte[] text, int at, int tag, WrittenElement element) {
    MixedContent content = Objects.requireNonNull(element.mixed);
    int next =
        switch (sequel) {
          case MIXED_START -> content.afterStartTag(text, tag, at, values);
          case MIXED -> content.afterChild(text, at, values);
          default -> MixedContent.FOR_THE_PARSER; // A child is, so all of the element must be.
        };
    WrittenElement node = element;
    while (next == MixedContent.FOR_THE_PARSER) {
      int end = readAgain(text, Objects.requireNonNull(node.mixed), node.parent());
      node = node.parent();
      next = node.mixed == null ? end : node.mixed.afterChild(text, end, values);
    }
    reached = next;
    return node;
  }

  private int readAgain(byte[] text, MixedContent content, WrittenElement parent) {
    if (!budget.hasTime()) {
      throw new Declined(Way.UNPREDICTABLE); // Each mixed element round it may be read again too.
    }
    Declined.unless(content.element.canStartAgain());
    try {
      scanner.open(text, content.start, parent.namespaces);
      content.element.startAgain(events, parent.namespaces);
      return scanner.end();
    } catch (XMLStreamException e) {
      throw new Declined(Way.UNUSUAL_XML);
    } finally {
      budget.handedOver(scanner.end() - content.start);
    }
  }

  /** Scans a wildcard's match, an element without a column, or any other that is not known. */
  private int readChild(byte[] text, int start, WrittenElement parent) {
    try {
      scanner.open(text, start, parent.namespaces);
      parent.element().readChildren(events, parent.namespaces);
      return scanner.end();
    } catch (XMLStreamException e) {
      throw new Declined(Way.UNUSUAL_XML);
    } finally {
      budget.handedOver(scanner.end() - start);
    }
  }
}
