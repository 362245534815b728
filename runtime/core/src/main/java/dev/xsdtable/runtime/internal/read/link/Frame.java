package dev.xsdtable.runtime.internal.read.link;

import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.schema.internal.model.Lineage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open element, as the {@link Carver} sees it. */
final class Frame {
  final @Nullable Frame parent;
  final int depth;

  /** Its start tag. */
  final int start;

  final int tagEnd;

  /** Its route for a parser, and that by which the splitter has gone. */
  final Route route;

  final Route loose;
  final Scope scope;

  /** The table and the offset of the innermost row that it is, or lies in. */
  int table = Lineage.NONE;

  long row = RowKeys.OUTSIDE;

  /** How many levels it lies below that row. */
  int levels;

  /** Its last child of a new name: siblings mostly have one. */
  @Nullable Frame lastChild;

  /** Where its own text goes; null if nowhere. */
  @Nullable Excerpt sink;

  /** Where the text that stands before it begins, if that is only white space; else its start. */
  int blankBefore;

  /** Whether it has had anything but white space, comments and inner rows. */
  boolean hasContent;

  /** The excerpts that have its start tag, only because of what it holds. */
  final List<Excerpt> shownIn = new ArrayList<>(0);

  /** Makes the frame above the root. */
  Frame(Routes routes, Scope scope, @Nullable Excerpt sink) {
    this(null, 0, 0, routes.exact(), routes.loose(), scope);
    this.sink = sink;
  }

  Frame(@Nullable Frame parent, int start, int tagEnd, Route route, Route loose, Scope scope) {
    this.parent = parent;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.start = start;
    this.tagEnd = tagEnd;
    this.route = route;
    this.loose = loose;
    this.scope = scope;
    if (parent != null) {
      table = parent.table;
      row = parent.row;
      levels = parent.levels + 1;
      sink = parent.sink;
    }
  }

  /** Gives an excerpt the start tags that it lacks, down to this element's. */
  void showIn(Excerpt excerpt) {
    if (parent != null && !shownIn.contains(excerpt)) {
      parent.showIn(excerpt);
      excerpt.add(start, tagEnd);
      shownIn.add(excerpt);
    }
  }
}
