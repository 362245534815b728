package dev.xsdtable.runtime.internal.xml.repair;

import java.util.function.Predicate;

/**
 * What a document's prolog makes well-formed that otherwise would not be, and so needs no repair.
 *
 * @param xml11 whether references may stand for control characters
 * @param entities tells the names of the declared entities
 * @param prefixes tells the prefixes that an attribute default may declare
 */
public record Grammar(boolean xml11, Predicate<String> entities, Predicate<String> prefixes) {
  /** Returns whether a repair would know an entity that is not declared. */
  public static boolean isHtmlEntity(String name) {
    return !References.html(name).isEmpty();
  }
}
