package dev.xsdtable.schema.internal.xsd;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/** What elements of a type, or of any of several, may hold, with groups and bases flattened. */
final class TypeSummary {
  /** The name under which wildcards are listed. */
  static final QName WILDCARD = new QName("*");

  /**
   * The children or the attributes of one name.
   *
   * @param nodes their declarations or wildcards
   * @param required whether there is always one
   * @param repeated whether there may be several
   * @param interleaved whether their order among their siblings says something
   */
  record Member(List<XmlNode> nodes, boolean required, boolean repeated, boolean interleaved) {
    private Member with(Member other, boolean required, boolean repeated) {
      return new Member(
          Stream.concat(nodes.stream(), other.nodes.stream()).distinct().toList(),
          required,
          repeated || this.repeated || other.repeated,
          interleaved || other.interleaved);
    }
  }

  final Map<QName, Member> children;
  final Map<QName, Member> attributes;

  /** The types of the text; none if it has none, or is mixed. */
  final List<TypeUse> text;

  final boolean mixed;

  private TypeSummary(
      Map<QName, Member> children,
      Map<QName, Member> attributes,
      List<TypeUse> text,
      boolean mixed) {
    this.children = children;
    this.attributes = attributes;
    this.text = text;
    this.mixed = mixed;
  }

  /** Returns what an element may hold that has any one of these types. */
  static TypeSummary anyOf(Collection<TypeUse> types, Declarations declarations) {
    List<TypeSummary> all = types.stream().map(type -> of(type, declarations)).toList();
    boolean simple = all.stream().noneMatch(one -> one.text.isEmpty());
    return new TypeSummary(
        choice(all.stream().map(one -> one.children).toList()),
        choice(all.stream().map(one -> one.attributes).toList()),
        simple ? all.stream().flatMap(one -> one.text.stream()).distinct().toList() : List.of(),
        !simple && all.stream().anyMatch(one -> one.mixed || !one.text.isEmpty()));
  }

  private static TypeSummary of(TypeUse use, Declarations declarations) {
    XmlNode type = use.node();
    if (use.isSimple()) {
      return new TypeSummary(Map.of(), Map.of(), List.of(use), false);
    }
    if (type == null) {
      Map<QName, Member> any = Map.of(WILDCARD, new Member(List.of(), false, true, false));
      return new TypeSummary(any, any, List.of(), true);
    }
    List<XmlNode> contributors = declarations.contributors(type);
    Map<QName, Member> attributes = new LinkedHashMap<>();
    List<TypeUse> text = List.of();
    for (XmlNode ancestor : declarations.lineage(type)) {
      XmlNode body = Declarations.body(ancestor);
      if (body.is("restriction")) {
        attributes.remove(WILDCARD);
      }
      addAttributes(body, attributes, declarations, new HashSet<>());
      XmlNode narrower = body.child("simpleType");
      if (narrower != null) {
        text = List.of(new TypeUse(null, narrower));
      } else if (text.isEmpty() && ancestor.child("simpleContent") != null) {
        TypeUse base = TypeUse.named(body, body.get("base"), declarations);
        text = List.of(base.isSimple() ? base : TypeUse.ANY_TEXT);
      }
    }
    return new TypeSummary(
        sequence(
            contributors.stream()
                .flatMap(contributor -> Stream.ofNullable(Declarations.particle(contributor)))
                .map(particle -> children(particle, declarations, new HashSet<>()))
                .toList()),
        attributes,
        text,
        text.isEmpty() && contributors.stream().anyMatch(Declarations::isMixed));
  }

  private static void addAttributes(
      XmlNode holder, Map<QName, Member> into, Declarations declarations, Set<XmlNode> seen) {
    for (XmlNode part : seen.add(holder) ? holder.children : List.<XmlNode>of()) {
      Member member = new Member(List.of(part), part.get("use").equals("required"), false, false);
      if (part.is("attributeGroup")) {
        addAttributes(declarations.target(part), into, declarations, seen);
      } else if (part.is("anyAttribute")) {
        into.merge(WILDCARD, member, (a, b) -> a.with(b, false, false));
      } else if (part.is("attribute") && part.get("use").equals("prohibited")) {
        into.remove(declarations.name(part));
      } else if (part.is("attribute")) {
        into.put(declarations.name(part), member);
      }
    }
  }

  private static Map<QName, Member> children(
      XmlNode particle, Declarations declarations, Set<XmlNode> open) {
    if (particle.get("maxOccurs").equals("0") || !open.add(particle)) {
      return Map.of();
    }
    Map<QName, Member> found;
    if (particle.is("element", "any")) {
      QName name = particle.is("any") ? WILDCARD : declarations.name(particle);
      found = Map.of(name, new Member(List.of(particle), true, false, false));
    } else {
      List<Map<QName, Member>> parts =
          declarations.parts(particle).stream()
              .map(part -> children(part, declarations, open))
              .toList();
      found = particle.is("choice") ? choice(parts) : sequence(parts);
    }
    open.remove(particle);
    boolean repeats = !particle.get("maxOccurs").matches("1?");
    return scaled(found, particle.get("minOccurs").equals("0"), repeats);
  }

  private static Map<QName, Member> scaled(
      Map<QName, Member> members, boolean optional, boolean repeats) {
    Map<QName, Member> scaled = new LinkedHashMap<>(members);
    scaled.replaceAll(
        (name, member) ->
            new Member(
                member.nodes,
                member.required && !optional,
                member.repeated || repeats,
                member.interleaved || (repeats && members.size() > 1)));
    return scaled;
  }

  private static Map<QName, Member> sequence(List<Map<QName, Member>> parts) {
    Map<QName, Member> all = new LinkedHashMap<>();
    boolean recurs = false;
    for (Map<QName, Member> part : parts) {
      recurs |= part.keySet().stream().anyMatch(n -> !n.equals(WILDCARD) && all.containsKey(n));
      part.forEach(
          (name, member) ->
              all.merge(name, member, (a, b) -> a.with(b, a.required || b.required, true)));
    }
    // A name that stands again has no one place, so only a list of all keeps the order.
    return scaled(all, false, recurs);
  }

  private static Map<QName, Member> choice(List<Map<QName, Member>> branches) {
    Map<QName, Member> all = new LinkedHashMap<>();
    for (Map<QName, Member> branch : branches) {
      branch.forEach(
          (name, member) ->
              all.merge(name, member, (a, b) -> a.with(b, a.required && b.required, false)));
    }
    all.replaceAll(
        (name, member) ->
            member.with(
                member,
                member.required && branches.stream().allMatch(branch -> branch.containsKey(name)),
                false));
    return all;
  }
}
