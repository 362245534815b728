package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.row.Notes;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Watches the elements outside one chunk's rows, so that no row vanishes because it or an ancestor
 * has an unexpected name.
 */
final class StrayElements {
  private final Surroundings surroundings;
  private final Notes notes;
  private @Nullable ChunkFault wrongNamespace;
  private @Nullable ChunkFault wrongRoot;

  StrayElements(Surroundings surroundings, Notes notes) {
    this.surroundings = surroundings;
    this.notes = notes;
  }

  /** Takes a start tag, which is only judged and counted if it is fresh. */
  void element(Ancestor frame, QName name, boolean fresh) throws ChunkFault {
    Ancestor parent = frame.parent();
    Integer declared = surroundings.declared(parent.declared, name);
    boolean envelope = parent.isTop() || parent.declared == Surroundings.ENVELOPE;
    frame.declared =
        declared != null ? declared : envelope ? Surroundings.ENVELOPE : Surroundings.COUNTED;
    if (!fresh) {
      return;
    }
    boolean onRoute = parent.route.find(name.getNamespaceURI(), name.getLocalPart()) != null;
    if (frame.declared < 0) {
      judgeUndescribed(frame, name, declared != null);
    } else if (!onRoute) {
      judgeDeclared(frame, name);
    }
    if (declared == null) {
      notes.add(Notes.Kind.UNDECLARED_OUTSIDE, frame.path(), 1);
    } else if (!onRoute && surroundings.isRowName(name)) {
      notes.add(Notes.Kind.ROW_NAME, surroundings.subject(frame, name), 1);
    } else if (!onRoute
        && parent.isTop()
        && parent.route.findByLocalName(name.getLocalPart()) != null) {
      // The splitter counts the other roots, but it goes by local names.
      notes.add(Notes.Kind.OTHER_ROOT, surroundings.subject(frame, name), 1);
    }
  }

  /** Judges an element of which the XSD says nothing, though a wildcard may admit it. */
  private void judgeUndescribed(Ancestor frame, QName name, boolean admitted) throws ChunkFault {
    boolean root = frame.parent().isTop();
    String complaint = surroundings.wrongNamespace(frame, name);
    if (complaint != null) {
      suspectNamespace(
          frame, complaint, (!admitted || root) && surroundings.isCertainlyWrong(frame, name));
    } else if (root && (!admitted || surroundings.isHopeless(frame))) {
      ChunkFault fault =
          new ChunkFault(LoadRule.WRONG_ROOT, frame.start, surroundings.wrongRoot(name));
      if (surroundings.isCertainlyWrong(frame, name)) {
        throw fault;
      }
      wrongRoot = wrongRoot == null ? fault : wrongRoot;
    }
  }

  /** Judges an element that the XSD declares, and that is not on the way to rows or context. */
  private void judgeDeclared(Ancestor frame, QName name) throws ChunkFault {
    QName step = surroundings.missedStep(frame, name);
    if (step != null) {
      // Any other namesake may well stand beside the rows, as atom:link does beside RSS's link.
      boolean certain = frame.parent().isTop() || surroundings.areVersions(name, step);
      suspectNamespace(frame, Surroundings.otherVersion(name, step), certain);
    }
  }

  private void suspectNamespace(Ancestor frame, String complaint, boolean certain)
      throws ChunkFault {
    ChunkFault fault = new ChunkFault(LoadRule.WRONG_NAMESPACE, frame.start, complaint);
    if (certain) {
      throw fault;
    }
    wrongNamespace = wrongNamespace == null ? fault : wrongNamespace;
  }

  /** Returns the first sign that the rows are in another namespace than the XSD's. */
  @Nullable ChunkFault wrongNamespace() {
    return wrongNamespace;
  }

  /** Returns the first root that the XSD does not declare. */
  @Nullable ChunkFault wrongRoot() {
    return wrongRoot;
  }
}
