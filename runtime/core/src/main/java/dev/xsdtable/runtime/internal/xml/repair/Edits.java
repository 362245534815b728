package dev.xsdtable.runtime.internal.xml.repair;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * What a {@link Repairer} has changed so far, by which a place that a parser names is traced back
 * to the original text. Places count characters.
 */
public final class Edits {
  private final Map<Repair, BitSet> places = new EnumMap<>(Repair.class);

  // Where each edit that changes the length ends, in the original and in the repaired text.
  private int[] originalEnds = new int[16];
  private int[] repairedEnds = new int[16];
  private int size;

  /** Returns where each kind of repair was made, in the original text. */
  public Map<Repair, BitSet> places() {
    return Collections.unmodifiableMap(places);
  }

  /** Returns the place in the original text that a place in the repaired text comes from. */
  public int original(int repaired) {
    int found = Arrays.binarySearch(repairedEnds, 0, size, repaired);
    int last = found >= 0 ? found : -found - 2;
    int place = last < 0 ? repaired : originalEnds[last] + repaired - repairedEnds[last];
    return last + 1 < size ? Math.min(place, originalEnds[last + 1]) : place;
  }

  void add(Repair kind, int place) {
    places.computeIfAbsent(kind, unused -> new BitSet()).set(place);
  }

  /** Notes that the two texts go on alike from these places. */
  void align(int original, int repaired) {
    if (size == originalEnds.length) {
      originalEnds = Arrays.copyOf(originalEnds, size + size / 2);
      repairedEnds = Arrays.copyOf(repairedEnds, size + size / 2);
    }
    originalEnds[size] = original;
    repairedEnds[size++] = repaired;
  }
}
