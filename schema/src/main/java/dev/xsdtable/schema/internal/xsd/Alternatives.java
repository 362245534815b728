package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.xsd.TypeSummary.Member;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/**
 * Gives an element with {@code xs:alternative}s one type that holds whatever any of them does. The
 * tests are never evaluated, so the element has the columns, and its class the properties, of all.
 */
final class Alternatives {
  private static final QName ERROR = new QName(Dialect.NEWER_TYPES_NAMESPACE, "error");

  private final Declarations declarations;

  /** Made once for each set of types, which also ends the recursion of types. */
  private final Map<Set<TypeUse>, TypeUse> joined = new HashMap<>();

  private final Map<TypeUse, Set<TypeUse>> sources = new HashMap<>();
  private final Queue<TypeUse> undefined = new ArrayDeque<>();

  private Alternatives(Declarations declarations) {
    this.declarations = declarations;
  }

  /** Edits the documents in place, and returns the names of the types that it has added. */
  static Set<QName> apply(Declarations declarations, Consumer<Finding> unvalidated) {
    Alternatives alternatives = new Alternatives(declarations);
    for (XmlNode element : declarations.all("element")) {
      if (element.child("alternative") != null) {
        alternatives.lower(element);
        unvalidated.accept(
            Rule.PARTLY_VALIDATED.finding(
                element.location,
                "",
                "",
                "validate lets " + element.get("name") + " hold what any of its alternatives may"));
      }
    }
    Set<QName> names = new HashSet<>();
    for (TypeUse type; (type = alternatives.undefined.poll()) != null; ) {
      alternatives.define(type);
      names.add(type.name());
    }
    return names;
  }

  private void lower(XmlNode element) {
    List<XmlNode> given = element.children.stream().filter(c -> c.is("alternative")).toList();
    List<TypeUse> types = new ArrayList<>();
    TypeUse declared = TypeUse.of(element, declarations);
    // The declared type applies when no test holds. As anyType, it would only make a wildcard.
    if (given.stream().allMatch(one -> one.has("test")) && !declared.equals(TypeUse.ANY_TYPE)) {
      types.add(declared);
    }
    given.forEach(alternative -> types.add(TypeUse.of(alternative, declarations)));
    types.removeIf(type -> ERROR.equals(type.name()));
    if (!types.stream().allMatch(Alternatives::isAbstract)) {
      types.removeIf(Alternatives::isAbstract);
    }
    element.children.removeAll(given);
    if (!types.isEmpty()) {
      setType(element, join(types, element));
    }
  }

  private static boolean isAbstract(TypeUse type) {
    return type.node() != null && type.node().says("abstract");
  }

  /** Returns a named type that takes all that these do, for the sake of a declaration. */
  private TypeUse join(List<TypeUse> types, XmlNode user) {
    Set<TypeUse> members = new LinkedHashSet<>();
    types.forEach(type -> members.addAll(sources.getOrDefault(type, Set.of(type))));
    TypeUse first = members.iterator().next();
    if (members.size() == 1 && first.name() != null) {
      return first;
    }
    boolean simple = members.stream().allMatch(TypeUse::isSimple);
    if (simple && members.contains(TypeUse.ANY_TEXT)) {
      return TypeUse.builtIn("string"); // No union can have it as a member.
    }
    return joined.computeIfAbsent(
        members,
        unused -> {
          String name = user.get("name") + (user.is("complexType") ? "Text" : "Alternatives");
          XmlNode node = declarations.declare(user, simple ? "simpleType" : "complexType", name);
          TypeUse type = new TypeUse(declarations.name(node), node);
          sources.put(type, members);
          undefined.add(type);
          return type;
        });
  }

  private static void setType(XmlNode declaration, TypeUse type) {
    declaration.children.removeIf(child -> child.is("complexType", "simpleType"));
    declaration.set("type", declaration.spell(Objects.requireNonNull(type.name())));
  }

  private void define(TypeUse joint) {
    XmlNode type = Objects.requireNonNull(joint.node());
    Set<TypeUse> members = Objects.requireNonNull(sources.get(joint));
    if (type.is("simpleType")) {
      defineUnion(type, members);
      return;
    }
    TypeSummary summary = TypeSummary.anyOf(members, declarations);
    XmlNode body = type;
    if (summary.text.isEmpty()) {
      if (summary.mixed) {
        type.set("mixed", "true");
      }
      addChildren(type, summary.children);
    } else {
      TypeUse text = join(summary.text, type);
      body = type.append("simpleContent").append("extension");
      body.set("base", body.spell(Objects.requireNonNull(text.name())));
    }
    for (Map.Entry<QName, Member> attribute : summary.attributes.entrySet()) {
      if (!attribute.getKey().equals(TypeSummary.WILDCARD)) {
        addDeclaration(body, attribute.getValue())
            .set("use", attribute.getValue().required() ? "required" : "optional");
      }
    }
    Member others = summary.attributes.get(TypeSummary.WILDCARD);
    if (others != null) {
      addWildcard(body, "anyAttribute", others);
    }
  }

  private void defineUnion(XmlNode type, Set<TypeUse> members) {
    XmlNode union = type.append("union");
    List<String> named = new ArrayList<>();
    for (TypeUse member : members) {
      if (member.name() != null) {
        named.add(union.spell(member.name()));
      } else {
        union.append(Objects.requireNonNull(member.node()));
      }
    }
    if (!named.isEmpty()) {
      union.set("memberTypes", String.join(" ", named));
    }
  }

  private void addChildren(XmlNode type, Map<QName, Member> children) {
    if (children.isEmpty()) {
      return;
    }
    XmlNode sequence = type.append("sequence");
    sequence.inexact = true;
    XmlNode choice = null;
    for (Map.Entry<QName, Member> entry : children.entrySet()) {
      Member child = entry.getValue();
      boolean wildcard = entry.getKey().equals(TypeSummary.WILDCARD);
      if (child.interleaved() && choice == null) {
        choice = occurring(sequence.append("choice"), false, true);
      }
      XmlNode group = child.interleaved() && choice != null ? choice : sequence;
      XmlNode added = wildcard ? addWildcard(group, "any", child) : addDeclaration(group, child);
      if (group == sequence) {
        occurring(added, child.required() && !wildcard, child.repeated() || wildcard);
      }
    }
  }

  private static XmlNode occurring(XmlNode particle, boolean required, boolean repeated) {
    particle.set("minOccurs", required ? "1" : "0");
    particle.set("maxOccurs", repeated ? "unbounded" : "1");
    return particle;
  }

  private static XmlNode addWildcard(XmlNode parent, String kind, Member wildcards) {
    XmlNode wildcard = parent.append(kind);
    wildcard.set("processContents", "skip");
    if (!wildcards.nodes().isEmpty()
        && wildcards.nodes().stream()
            .allMatch(
                one -> one.root() == parent.root() && one.get("namespace").equals("##other"))) {
      wildcard.set("namespace", "##other");
    }
    return wildcard;
  }

  /** Adds one declaration that stands for all those of a name, and returns it. */
  private XmlNode addDeclaration(XmlNode parent, Member member) {
    List<XmlNode> rivals = member.nodes().stream().map(declarations::target).distinct().toList();
    XmlNode original = rivals.size() == 1 ? member.nodes().get(0) : rivals.get(0);
    XmlNode copy = place(original, parent);
    copy.walk(
        node -> {
          node.remove("id");
          node.children.removeIf(child -> child.is("key", "keyref", "unique"));
        });
    Stream.of("minOccurs", "maxOccurs", "substitutionGroup", "abstract", "final")
        .forEach(copy::remove);
    if (rivals.size() > 1) {
      if (Declarations.isGlobal(original)) {
        copy.set("form", "qualified");
      }
      setType(copy, join(rivals.stream().map(one -> TypeUse.of(one, declarations)).toList(), copy));
      if (rivals.stream().anyMatch(rival -> rival.says("nillable"))) {
        copy.set("nillable", "true");
      }
    }
    for (String value : List.of("default", "fixed")) {
      if (member.nodes().stream().anyMatch(rival -> !rival.get(value).equals(copy.get(value)))) {
        copy.remove(value);
      }
    }
    return copy;
  }

  /** A declaration's name depends on its document, so from another it comes by way of a group. */
  private XmlNode place(XmlNode original, XmlNode parent) {
    if (original.root() == parent.root()) {
      return parent.append(original);
    }
    String kind = original.is("element") ? "group" : "attributeGroup";
    XmlNode group = declarations.declare(original, kind, "alternative");
    XmlNode reference = parent.append(kind);
    reference.set("ref", reference.spell(declarations.name(group)));
    return (original.is("element") ? group.append("sequence") : group).append(original);
  }
}
