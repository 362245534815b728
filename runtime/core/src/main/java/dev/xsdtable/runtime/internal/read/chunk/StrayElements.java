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
    String complaint = surroundings.wrongNamespace(frame, name);
    if (complaint == null
        && parent.isTop()
        && (declared == null || surroundings.isHopeless(frame))) {
      ChunkFault fault =
          new ChunkFault(LoadRule.WRONG_ROOT, frame.start, surroundings.wrongRoot(name));
      if (surroundings.isCertainlyWrong(frame, name)) {
        throw fault;
      }
      wrongRoot = wrongRoot == null ? fault : wrongRoot;
    } else if (complaint != null && frame.declared < 0) {
      ChunkFault fault = new ChunkFault(LoadRule.WRONG_NAMESPACE, frame.start, complaint);
      if ((declared == null || parent.isTop()) && surroundings.isCertainlyWrong(frame, name)) {
        throw fault;
      }
      wrongNamespace = wrongNamespace == null ? fault : wrongNamespace;
    }
    if (declared == null) {
      notes.add(Notes.Kind.UNDECLARED_OUTSIDE, frame.path(), 1);
    }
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
