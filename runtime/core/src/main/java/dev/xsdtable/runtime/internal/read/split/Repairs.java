package dev.xsdtable.runtime.internal.read.split;

import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.xml.repair.Repair;

/** Counts what a splitter repairs by passing over it. */
final class Repairs {
  final Notes notes = new Notes();

  private final String file;
  private final Window window;

  Repairs(String file, Window window) {
    this.file = file;
    this.window = window;
  }

  /** Counts a repair at the window's start. */
  void count(Repair kind) {
    kind.count(notes, 1, file, window.position());
  }
}
