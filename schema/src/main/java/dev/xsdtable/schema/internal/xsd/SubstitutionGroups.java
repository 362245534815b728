package dev.xsdtable.schema.internal.xsd;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * XSD 1.1 lets an element substitute for several heads. It stays in the group of the first, and
 * becomes a choice beside each use of the others.
 */
final class SubstitutionGroups {
  private final Declarations declarations;

  private SubstitutionGroups(Declarations declarations) {
    this.declarations = declarations;
  }

  static void apply(Declarations declarations) {
    List<XmlNode> elements = declarations.all("element");
    List<XmlNode> members =
        elements.stream().filter(element -> element.items("substitutionGroup").size() > 1).toList();
    if (members.isEmpty()) {
      return;
    }
    SubstitutionGroups groups = new SubstitutionGroups(declarations);
    for (XmlNode use : elements) {
      if (use.has("ref")) {
        groups.widen(use, members);
      }
    }
    members.forEach(
        member -> member.set("substitutionGroup", member.items("substitutionGroup").get(0)));
  }

  private void widen(XmlNode use, List<XmlNode> members) {
    XmlNode head = declarations.target(use);
    List<XmlNode> lost =
        members.stream()
            .filter(member -> reaches(member, head, true) && !reaches(member, head, false))
            .toList();
    if (lost.isEmpty()) {
      return;
    }
    XmlNode choice = Objects.requireNonNull(use.parent).newChild("choice", use.location);
    Declarations.copyOccurrences(use, choice);
    use.replaceWith(choice);
    choice.adopt(use);
    use.remove("minOccurs");
    use.remove("maxOccurs");
    for (XmlNode member : lost) {
      if (lost.stream().noneMatch(other -> other != member && reaches(member, other, false))) {
        XmlNode reference = choice.append("element");
        reference.set("ref", reference.spell(declarations.name(member)));
      }
    }
  }

  /**
   * Returns whether an element is, or substitutes for, a head: by any group, or by firsts alone.
   */
  private boolean reaches(XmlNode element, XmlNode head, boolean byAny) {
    return element == head
        || element.items("substitutionGroup").stream()
            .limit(byAny ? Long.MAX_VALUE : 1)
            .flatMap(name -> Stream.ofNullable(declarations.find("element", element, name)))
            .anyMatch(next -> reaches(next, head, byAny));
  }
}
