package dev.xsdtable.runtime.internal.read.split;

import static dev.xsdtable.runtime.internal.xml.Markup.INCOMPLETE;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Declaration;
import dev.xsdtable.runtime.internal.xml.Leniency;
import dev.xsdtable.runtime.internal.xml.LimitExceededException;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.MarkupEntities;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Section;
import dev.xsdtable.runtime.internal.xml.Utf8Check;
import dev.xsdtable.runtime.internal.xml.Utf8Input;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import dev.xsdtable.runtime.internal.xml.repair.BrokenDoctype;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a file's text into {@link Chunk}s. Outside the records it follows every tag; of a record it
 * only finds the end, or has a {@link Guesser} guess that. It goes by local names, and leaves all
 * else to the parser of each chunk.
 *
 * <p>A fault is thrown only after all the text before it has been handed out, so the first fault of
 * a file is the same wherever the cuts fall.
 */
public final class Splitter implements AutoCloseable {
  /** A record with inner rows is streamed if it would fill more chunks than this. */
  private static final int CHUNKS_TO_STREAM = 4;

  private static final byte[] NOTHING = new byte[0];

  private final Route top;
  private final int chunkBytes;
  private final RecordBudget budget;
  private final Window window;
  private final TopLevel topLevel;
  private final Wrapper wrapper;
  private final Repairs repairs;
  private final Faults faults;
  private Ancestry ancestry;

  /** The end of what has been followed. From the window's start to here is the next body. */
  private int at;

  /**
   * The comment or CDATA section in which {@link #at} lies: outside records, any length will do.
   */
  private @Nullable Section inside;

  private int insideAt = -1;
  private Position insideSince = Position.START;

  /** The open document's root, while no row has come under it and no path starts with it. */
  private @Nullable String otherRoot;

  private ChunkDraft draft;
  private @Nullable Guesser guesser;
  private Map<String, String> fields = Map.of();
  private long records;
  private boolean rewritten;
  private boolean ended;

  /** Whether a failure, if there is one, has come at the very end of the text. */
  private boolean cutOff;

  private @Nullable FileFailedException failure;

  /**
   * Starts to read UTF-8. Whoever scans a chunk finds the bad bytes in it.
   *
   * @param top the loose route above the root
   */
  public Splitter(
      String file,
      InputStream text,
      Position position,
      Route top,
      int chunkBytes,
      RecordBudget budget,
      Leniency leniency) {
    this.top = top;
    this.chunkBytes = chunkBytes;
    this.window = new Window(file, text, position, budget);
    this.budget = budget;
    this.repairs = new Repairs(file, window);
    this.wrapper = new Wrapper(window, top, budget, leniency.repair(), repairs);
    Utf8Input source = text instanceof Utf8Input decoded ? decoded : null;
    if (source != null) {
      source.handOutDamage();
    }
    this.topLevel = new TopLevel(window, source, leniency, wrapper, repairs);
    this.faults = new Faults(window, budget);
    this.ancestry = new Ancestry(top);
    this.draft = new ChunkDraft(ancestry, null);
  }

  /**
   * Lets chunks have {@link Guesses}. The caller must then {@link #settle} them, and have each
   * chunk make its {@link Chunk#survey}.
   *
   * @param allowed has the last word, and is asked only in a large document
   */
  public void guessIf(BooleanSupplier allowed) {
    guesser = new Guesser(window, chunkBytes, allowed);
  }

  /** Returns whether a chunk has had a guess since the last verdict. */
  public boolean hasGuessed() {
    return guesser != null && guesser.isUnsettled();
  }

  /** Returns whether a verdict is due: what is done between documents cannot be taken back. */
  public boolean awaitsVerdict() {
    return ancestry.depth() == 0 && hasGuessed();
  }

  /**
   * Takes the verdict on the guesses so far.
   *
   * @param refused the first chunk with a wrong guess and all later ones, whose text is cut again
   */
  public void settle(List<Chunk> refused) {
    if (!refused.isEmpty()) {
      window.putBack(refused);
      ancestry = Objects.requireNonNull(refused.get(0).start().checkpoint);
      inside = null;
      insideAt = -1;
      ended = false;
      cutOff = false;
      failure = null;
      beginChunk();
    }
    Objects.requireNonNull(guesser).settle(refused.isEmpty());
  }

  /** Gives each chunk the CSV columns or JSON members that stand beside the text. */
  public void beside(Map<String, String> values) {
    fields = values;
  }

  /**
   * Starts in the middle of a document, after text like that of {@link #before} or of a dead
   * letter.
   */
  public void resume(byte[] marked) {
    try {
      fields = FieldMark.read(marked);
    } catch (IllegalArgumentException e) {
      throw window.failure(0, "a percent sign in the letter's fields must be written %25");
    }
    byte[] before = Arrays.copyOfRange(marked, FieldMark.length(marked), marked.length);
    Locator locator = new Locator(before, topLevel.resume(before), before.length, top);
    locator.moveTo(before.length);
    ancestry = locator.ancestry();
    beginChunk();
  }

  /**
   * Returns the next chunk, or null after the last.
   *
   * @throws FileFailedException if the file cannot be split any further
   */
  public @Nullable Chunk next() throws IOException {
    if (failure == null && !ended) {
      try {
        advance();
      } catch (FileFailedException e) {
        failure = e;
      }
    }
    if (at > window.start) {
      return cut();
    } else if (failure != null) {
      throw failure;
    }
    return null;
  }

  /**
   * Returns what is left of the text, if that failure of {@link #next} says only that it is cut
   * off. A comment that is never closed may hide rows, and so is more than that.
   */
  public @Nullable Remainder remainder(FileFailedException thrown) {
    return thrown.equals(failure) && cutOff && inside == null && topLevel.hasElement()
        ? Remainder.of(window, ancestry, FieldMark.write(fields) + topLevel.prolog().text())
        : null;
  }

  /** Returns the bytes of text that the chunks so far have taken. */
  public long offset() {
    return window.offset();
  }

  /** Returns where the next chunk starts. */
  public Position position() {
    return window.position();
  }

  /** Returns how many elements so far may be rows, without those that were only guessed. */
  public long records() {
    return records;
  }

  /** Returns whether another splitter could {@link #resume} at {@link #offset}, in the file. */
  public boolean isResumable() {
    return inside == null
        && otherRoot == null
        && !ancestry.isInRecord()
        && !rewritten
        && Utf8Check.firstBadByte(draft.opening, 0, draft.opening.length) < 0
        && !topLevel.isAwaitingRoot()
        && topLevel.isPlain()
        && wrapper.isResumable();
  }

  /** Returns the counts of what has been repaired by leaving it out of the chunks. */
  public Notes repairs() {
    return repairs.notes;
  }

  /** Returns what must stand before the next chunk's body. */
  public byte[] before() {
    return Bytes.concat(wrapper.mark(), topLevel.prolog().bytes(), draft.opening);
  }

  /** Returns what must stand after the last chunk's body. */
  public byte[] after() {
    return ancestry.closing();
  }

  /** Returns whether other files must wait with their large records until {@link #release}. */
  public boolean holdsLargeRecord() {
    return window.holdsLargeRecord();
  }

  /** Lets another file read a large record. */
  public void release() {
    window.release();
  }

  @Override
  public void close() {
    release();
  }

  /** Follows the text until there is enough for a chunk, or it ends. */
  private void advance() throws IOException {
    while (true) {
      // Repeating the opening in each chunk must not cost more than the body does.
      int repeated = topLevel.prolog().text().length() + draft.opening.length;
      int size = Math.max(chunkBytes, Math.min(repeated, budget.bytes / 2));
      while (at < window.end && at - window.start + draft.extraWeight < size && step()) {}
      boolean begun = at > window.start;
      if (begun && (at < window.end || !window.isExhausted())) {
        return;
      } else if (window.isExhausted()) {
        cutOff = window.hasEnded();
        window.checkEnd();
        checkComplete();
        ended = true;
        return;
      } else if (window.end - at > budget.bytes) {
        throw faults.tooLarge(at);
      }
      window.fill(size);
      topLevel.earnExpansion(size);
      at = window.start;
    }
  }

  /** Passes one piece of text or markup; returns false if the chunk must end or more be read. */
  private boolean step() {
    if (awaitsVerdict()) {
      return false;
    } else if (ancestry.depth() == 0) {
      draft.checkpoint = null;
    }
    int end = inside == null && ancestry.depth() == 0 ? topLevel.passOver(at) : at;
    if (end != at) {
      at = Math.max(at, end);
      return end != INCOMPLETE;
    }
    if (inside != null) {
      end = restOfSection(inside);
    } else if (window.text[at] != '<' || Markup.isBareLessThan(window.text, at, window.end)) {
      end = checked(text());
    } else if (at + 1 == window.end) {
      end = INCOMPLETE;
    } else {
      end =
          switch (window.text[at + 1]) {
            case '/' -> endTag();
            case '?' -> checked(instruction());
            case '!' -> sectionOrDoctype();
            default -> startTag();
          };
    }
    if (end == INCOMPLETE) {
      return false;
    }
    at = end;
    return true;
  }

  private int text() {
    int tag = Bytes.indexOf(window.text, at + 1, window.end, '<');
    if (ancestry.depth() == 0) {
      boolean lineEndMayGoOn = window.text[window.end - 1] == '\r' && !window.isExhausted();
      int end = tag >= 0 ? tag : lineEndMayGoOn ? window.end - 1 : window.end;
      return end == at ? INCOMPLETE : topLevel.text(at, end);
    }
    int end = tag >= 0 ? tag : Markup.safeCut(window.text, at, window.end, null);
    return end == at ? INCOMPLETE : inlineEntities(end) ? at : end;
  }

  private int startTag() {
    byte[] text = window.text;
    int nameEnd = Markup.nameEnd(text, at + 1, window.end);
    if (nameEnd == window.end) {
      return INCOMPLETE;
    }
    Route route = ancestry.route(text, at, nameEnd);
    boolean whole = route.isRow() || route.isCopied();
    int end =
        whole ? Markup.elementEnd(text, at, window.end) : Markup.quotedTagEnd(text, at, window.end);
    if (whole && (end == INCOMPLETE ? window.end : end) - at > mostTakenWhole(route)) {
      if (!budget.cutsLarger && at > window.start) {
        return INCOMPLETE; // A streamed record fills chunks of its own.
      }
      draft.inRecord = true;
      whole = false;
      end = Markup.quotedTagEnd(text, at, window.end);
    }
    if (end == INCOMPLETE) {
      return end;
    } else if (end < 0) {
      throw faults.broken(at, end);
    } else if (whole && inlineEntities(end)) {
      return at;
    }
    faults.checkLimits(at, end, ancestry);
    topLevel.checkEncoding(at, end);
    topLevel.element(at, nameEnd);

    if (route.isRow()) {
      records++;
      draft.extraWeight += ChunkDraft.weightOfRecord(ancestry);
      otherRoot = null;
    } else if (ancestry.depth() == 0 && route.depth() == 0) {
      otherRoot = Markup.localName(text, at, nameEnd);
    }
    if (whole || Markup.isEmptyTag(text, end)) {
      ancestry.pass(text, at, end, route);
      elementEnded(end);
    } else {
      ancestry.open(text, at, end, route, window.offsetOf(at));
    }
    if (guesser != null && whole && route.isRow() && route.context().isEmpty()) {
      int most = (int) Math.min(mostTakenWhole(route), faults.harmlessBytes());
      return guesser.after(at, end, route, ancestry, draft, most);
    }
    return end;
  }

  /**
   * Returns the size past which a record is followed tag by tag, and cut like any other element.
   */
  private long mostTakenWhole(Route route) {
    return switch (route.streaming()) {
      case LARGE -> Math.min((long) CHUNKS_TO_STREAM * chunkBytes, budget.bytes);
      case PAST_LIMIT -> budget.bytes;
      case NEVER -> budget.cutsLarger ? budget.bytes : Long.MAX_VALUE;
    };
  }

  private int endTag() {
    int end = Markup.quotedTagEnd(window.text, at, window.end);
    if (end == INCOMPLETE) {
      return end;
    } else if (end < 0) {
      throw faults.broken(at, end);
    } else if (!ancestry.isEndTag(window.text, at, end)) {
      String open = ancestry.depth() == 0 ? "any start tag" : "<" + ancestry.name() + ">";
      throw faults.malformed(
          at, "</" + Markup.name(window.text, at, end) + "> does not match " + open);
    }
    topLevel.checkEncoding(at, end);
    if (ancestry.isRecord()) {
      draft.extraWeight = Integer.MAX_VALUE; // It ends its chunk.
    }
    ancestry.close();
    elementEnded(end);
    return end;
  }

  private void elementEnded(int end) {
    if (otherRoot != null && ancestry.depth() == 0) {
      draft.otherRoots.add(new Chunk.OtherRoot(otherRoot, end - window.start));
      otherRoot = null;
    }
  }

  private int instruction() {
    int end = Section.INSTRUCTION.end(window.text, at, window.end);
    if (end > 0 && Declaration.startsAt(window.text, at, end)) {
      if (ancestry.depth() > 0) {
        throw window.failure(
            at, "a new document starts inside <" + ancestry.name() + ">: the last is cut off");
      } else if (at > window.start && topLevel.needsCut(at, end)) {
        return INCOMPLETE;
      }
      topLevel.declaration(at, end);
    }
    return end;
  }

  private int sectionOrDoctype() {
    Section section = Section.at(window.text, at, window.end);
    if (section == Section.COMMENT || (section != null && ancestry.depth() > 0)) {
      inside = section;
      insideAt = at;
      return at + section.opener().length();
    } else if (window.end - at < "<!DOCTYPE".length()) {
      return INCOMPLETE;
    } else if (ancestry.depth() > 0 || !BrokenDoctype.startsAt(window.text, at, window.end)) {
      throw faults.malformed(
          at, "this <! is neither a comment nor anything else that may stand here");
    }
    int end = at > window.start ? INCOMPLETE : topLevel.doctype(at);
    if (end > 0) {
      rewritten |= topLevel.entities() != null;
      window.dropTo(end);
    }
    return end;
  }

  private int restOfSection(Section section) {
    int close = Bytes.indexOf(window.text, at, window.end, section.closer());
    if (close >= 0) {
      int end = checked(close + section.closer().length());
      inside = null;
      insideAt = -1;
      return end;
    }
    int end = Markup.safeCut(window.text, at, window.end, section);
    return end == at ? INCOMPLETE : checked(end);
  }

  /** Checks the encoding up to an end. That comes before the text opens or closes anything. */
  private int checked(int end) {
    topLevel.checkEncoding(at, end);
    return end;
  }

  /** Writes out the entities with markup up to a place, and returns whether there were any. */
  private boolean inlineEntities(int end) {
    MarkupEntities entities = topLevel.entities();
    try {
      byte[] inlined = entities == null ? null : entities.inline(window.text, at, end);
      if (inlined != null) {
        window.replace(at, end, inlined);
        rewritten = true;
      }
      return inlined != null;
    } catch (LimitExceededException e) {
      throw window.failure(LoadRule.PAST_LIMIT, at, XmlParsers.describe(e));
    }
  }

  private void checkComplete() {
    if (inside != null) {
      throw window.failure(
          LoadRule.MALFORMED_FILE, insidePosition(), "this " + inside + Faults.CUT_OFF);
    } else if (at < window.end && window.text[at] == '<') {
      throw faults.cutOff(at);
    } else if (ancestry.depth() > 0) {
      throw window.failure(window.end, "<" + ancestry.name() + ">" + Faults.CUT_OFF);
    } else if (topLevel.isAwaitingRoot()) {
      throw window.failure(window.end, "there is no root element: the file is empty or cut off");
    } else if (!topLevel.hasElement()) {
      throw new FileFailedException(
          LoadRule.MALFORMED_FILE.problem(window.file, "the file is empty"));
    }
  }

  private Position insidePosition() {
    if (insideAt >= 0) {
      insideSince = window.position().after(window.text, window.start, insideAt);
      insideAt = -1;
    }
    return insideSince;
  }

  private Chunk cut() {
    byte[] closer = inside == null ? NOTHING : inside.closer().getBytes(US_ASCII);
    byte[] closing = Bytes.concat(closer, ancestry.closing());
    Chunk chunk = draft.toChunk(window, at, topLevel.prolog(), closing, fields);
    if (inside != null) {
      insideSince = insidePosition();
    }
    window.drop(chunk);
    if (guesser == null) {
      chunk.countLines(); // It has no workers.
    }
    window.shrink();
    beginChunk();
    return chunk;
  }

  private void beginChunk() {
    at = window.start;
    draft = new ChunkDraft(ancestry, inside);
    boolean plain = inside == null && topLevel.isPlain() && topLevel.entities() == null;
    if (guesser != null && plain && otherRoot == null && guesser.isDue(ancestry)) {
      draft.checkpoint = ancestry.copy();
    }
  }
}
