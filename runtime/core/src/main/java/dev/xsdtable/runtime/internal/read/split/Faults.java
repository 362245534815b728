package dev.xsdtable.runtime.internal.read.split;

import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.xml.Inspection;
import dev.xsdtable.runtime.internal.xml.LimitExceededException;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import dev.xsdtable.runtime.internal.xml.XmlParsers;

/** Says why the markup at some place of a window stops the file from being split. */
final class Faults {
  static final String CUT_OFF = " is not closed when the file ends: it may be cut off";
  static final String TOO_LARGE =
      " is past the limit of "
          + (XmlLimits.RECORD_BYTES >> 20)
          + " MiB for one record"
          + (XmlLimits.RECORD_BYTES < XmlLimits.MAX_RECORD_BYTES
              ? " (a 16th of the heap: raise -Xmx)"
              : "")
          + ". If it holds many, name those as the row;"
          + " otherwise its end tag may be missing";

  /** A record up to this size can do a parser no harm, however it is built. */
  private static final int HARMLESS_BYTES = 64 << 10;

  private final Window window;

  Faults(Window window) {
    this.window = window;
  }

  /** Checks a whole tag or record against the {@link XmlLimits}. */
  void checkLimits(int at, int end, Ancestry ancestry) {
    if (ancestry.depth() >= XmlLimits.MAX_DEPTH) {
      throw window.failure(at, XmlParsers.describe(LimitExceededException.depth()));
    } else if (end - at > XmlLimits.RECORD_BYTES) {
      throw window.failure(at, subject(at) + TOO_LARGE);
    } else if (ancestry.size() > XmlLimits.RECORD_BYTES) {
      throw window.failure(at, "the context of " + subject(at) + TOO_LARGE);
    } else if (end - at > HARMLESS_BYTES) {
      Inspection.Fault fault = new Inspection(window.text, at, end).pastLimit();
      if (fault != null) {
        throw window.failure(fault.at(), fault.message());
      }
    }
  }

  /** Explains markup that does not end within the window. */
  FileFailedException unfinished(int at, String problem) {
    Inspection.Fault cause =
        isStartTag(at) ? new Inspection(window.text, at, window.end).unclosed() : null;
    return cause == null
        ? window.failure(at, subject(at) + problem)
        : window.failure(cause.at(), cause.message() + ", so " + subject(at) + problem);
  }

  /** Explains one of the negative ends of {@link Markup}. */
  FileFailedException broken(int at, int end) {
    Inspection.Fault cause =
        end == Markup.UNCLOSED_QUOTE
            ? new Inspection(window.text, at, window.end).unclosed()
            : null;
    return cause == null
        ? malformed(at, subject(at) + " has a tag that is not closed")
        : malformed(cause.at(), cause.message());
  }

  FileFailedException malformed(int at, String problem) {
    return window.failure(at, "not well-formed: " + problem);
  }

  private String subject(int at) {
    int shown = Math.min(window.end, at + 100);
    return isStartTag(at) ? "<" + Markup.name(window.text, at, shown) + ">" : "this markup";
  }

  private boolean isStartTag(int at) {
    return Markup.isStartTag(window.text, at, window.end);
  }
}
