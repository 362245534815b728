package dev.xsdtable.schema.internal.check;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a user probably meant. */
public final class Suggestions {
  private Suggestions() {}

  /** Returns {@code " Did you mean X?"} for the nearest candidate, or nothing if there is none. */
  public static String didYouMean(String name, Collection<String> candidates) {
    return nearest(name, candidates).map(nearest -> " Did you mean " + nearest + "?").orElse("");
  }

  /** Returns the first of the candidates that the fewest edits reach, ignoring letter case. */
  private static Optional<String> nearest(String name, Collection<String> candidates) {
    String wanted = name.toLowerCase(Locale.ROOT);
    String best = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : candidates) {
      String lower = candidate.toLowerCase(Locale.ROOT);
      // Leaving out the start of a path is one slip, however long that start is.
      int distance =
          lower.endsWith("." + wanted) || lower.endsWith("/" + wanted)
              ? 1
              : distance(wanted, lower);
      if (distance < least) {
        least = distance;
        best = candidate;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Levenshtein's distance. */
  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
