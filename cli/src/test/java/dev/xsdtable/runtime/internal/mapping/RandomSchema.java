package dev.xsdtable.runtime.internal.mapping;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** A random XSD, as a model from which {@link RandomDocument} writes valid documents. */
final class RandomSchema {
  /** Names that clash with each other, with the loader's columns and with BigQuery's prefixes. */
  private static final List<String> NAMES =
      List.of(
          "id",
          "ID",
          "a-b",
          "a_b",
          "a.b",
          "value",
          "_order",
          "_type",
          "_xml",
          "_TABLE_x",
          "größe",
          "select",
          "id_attr",
          "id_2",
          "item",
          "note",
          "x",
          "y");

  sealed interface Term {}

  record Particle(Term term, int min, int max) {}

  record Group(String compositor, List<Particle> particles) implements Term {}

  /** An element of a simple type, or else of the complex type at an index. */
  record Element(String name, RandomValue simple, int complex, boolean nillable) implements Term {}

  /** A reference to the head of the one substitution group. */
  record Head() implements Term {}

  record Any() implements Term {}

  record Attribute(String name, RandomValue type, boolean required) {}

  /** A complex type: {@code text} and {@code base} may be null, and so may {@code content}. */
  record Type(
      String name,
      Type base,
      Particle content,
      RandomValue text,
      boolean mixed,
      List<Attribute> attributes) {
    boolean derivesFrom(Type other) {
      return name.equals(other.name) || (base != null && base.derivesFrom(other));
    }
  }

  final List<Type> types = new ArrayList<>();
  private final Random random;
  private final int typeCount;
  private final Map<String, List<String>> unusedNames = new HashMap<>();

  RandomSchema(Random random) {
    this.random = random;
    typeCount = 2 + random.nextInt(7);
    while (types.size() < typeCount) {
      types.add(type("T" + types.size()));
    }
  }

  private Type type(String name) {
    Type base = types.isEmpty() || random.nextInt(3) > 0 ? null : pick(types);
    List<String> elements = unused(base == null ? null : base.name(), name);
    List<String> attributeNames = unused(base == null ? null : "@" + base.name(), "@" + name);
    List<Attribute> attributes = new ArrayList<>();
    for (int n = random.nextInt(3); n > 0 && !attributeNames.isEmpty(); n--) {
      if (!attributeNames.get(0).startsWith("#")) {
        attributes.add(new Attribute(attributeNames.get(0), simple(), random.nextBoolean()));
      }
      attributeNames.remove(0);
    }
    if (base != null) {
      boolean extensible = base.text() == null && base.content() != null;
      Particle more = extensible ? group(elements, 1) : null;
      return new Type(name, base, more, base.text(), base.mixed(), attributes);
    }
    return switch (types.isEmpty() ? 2 : random.nextInt(7)) {
      case 0 -> new Type(name, null, null, simple(), false, attributes);
      case 1 -> new Type(name, null, null, null, false, attributes);
      default -> new Type(name, null, group(elements, 0), null, random.nextInt(6) == 0, attributes);
    };
  }

  /** Each name, head and wildcard is used once in a type and its bases, as XSD demands. */
  private List<String> unused(String base, String key) {
    List<String> names = new ArrayList<>(base == null ? NAMES : unusedNames.get(base));
    if (base == null) {
      names.addAll(List.of("#head", "#any"));
    }
    Collections.shuffle(names, random);
    unusedNames.put(key, names);
    return names;
  }

  private Particle group(List<String> names, int depth) {
    List<Particle> particles = new ArrayList<>();
    for (int n = 1 + random.nextInt(3); n > 0 && !names.isEmpty(); n--) {
      particles.add(depth < 2 && random.nextInt(4) == 0 ? group(names, depth + 1) : leaf(names));
    }
    if (names.size() > 1 && random.nextInt(6) == 0) {
      Particle twice = new Particle(leaf(names).term(), 1, 1);
      if (twice.term() instanceof Element element && element.simple() != null) {
        particles.add(
            new Particle(new Group("sequence", List.of(twice, leaf(names), twice)), 1, 1));
      }
    }
    boolean choice = !particles.isEmpty() && random.nextInt(3) == 0;
    return occurring(new Group(choice ? "choice" : "sequence", particles), false);
  }

  private Particle leaf(List<String> names) {
    String name = names.remove(0);
    if (name.startsWith("#")) {
      return occurring(name.equals("#any") ? new Any() : new Head(), false);
    }
    boolean complex = random.nextInt(5) < 2;
    Element element =
        new Element(
            name, complex ? null : simple(), random.nextInt(typeCount), random.nextInt(4) == 0);
    // A type that may lead back to this one is optional, so that documents can end.
    return occurring(element, complex);
  }

  private Particle occurring(Term term, boolean optional) {
    return new Particle(
        term, optional || random.nextInt(3) == 0 ? 0 : 1, random.nextInt(4) == 0 ? 3 : 1);
  }

  private RandomValue simple() {
    return pick(List.of(RandomValue.values()));
  }

  <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  String toXsd() {
    return """
        <xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns='urn:t'
            targetNamespace='urn:t' elementFormDefault='qualified'>
        <xs:element name='root' type='T0'/>
        <xs:element name='head' type='xs:string'/>
        <xs:element name='member' type='xs:token' substitutionGroup='head'/>
        <xs:simpleType name='ints'><xs:list itemType='xs:int'/></xs:simpleType>
        <xs:simpleType name='either'><xs:union memberTypes='xs:date xs:int'/></xs:simpleType>
        %s</xs:schema>
        """
        .formatted(types.stream().map(RandomSchema::xsd).collect(Collectors.joining()));
  }

  private static String xsd(Type type) {
    StringBuilder body = new StringBuilder(type.content() == null ? "" : xsd(type.content()));
    for (Attribute attribute : type.attributes()) {
      body.append(
          "<xs:attribute name='%s' type='%s' use='%s'/>"
              .formatted(
                  attribute.name(),
                  attribute.type().xsdName,
                  attribute.required() ? "required" : "optional"));
    }
    String content =
        type.base() == null && type.text() == null
            ? body.toString()
            : "<xs:%s><xs:extension base='%s'>%s</xs:extension></xs:%1$s>"
                .formatted(
                    type.text() == null ? "complexContent" : "simpleContent",
                    type.base() == null ? type.text().xsdName : type.base().name(),
                    body);
    return "<xs:complexType name='%s' mixed='%s'>%s</xs:complexType>\n"
        .formatted(type.name(), type.mixed(), content);
  }

  private static String xsd(Particle particle) {
    String occurs =
        "minOccurs='%s' maxOccurs='%s'"
            .formatted(particle.min(), particle.max() > 1 ? "unbounded" : "1");
    if (particle.term() instanceof Group group) {
      String inside =
          group.particles().stream().map(RandomSchema::xsd).collect(Collectors.joining());
      return "<xs:%s %s>%s</xs:%1$s>".formatted(group.compositor(), occurs, inside);
    }
    if (particle.term() instanceof Element element) {
      String type = element.simple() == null ? "T" + element.complex() : element.simple().xsdName;
      return "<xs:element name='%s' type='%s' nillable='%s' %s/>"
          .formatted(element.name(), type, element.nillable(), occurs);
    }
    return particle.term() instanceof Head
        ? "<xs:element ref='head' " + occurs + "/>"
        : "<xs:any namespace='##other' processContents='skip' " + occurs + "/>";
  }
}
