package dev.xsdtable.runtime.internal.mapping;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;

/** A valid document of a {@link RandomSchema}, and the facts that its row has to hold. */
final class RandomDocument {
  private static final int DEEPEST = 6;
  private static final int MOST_VALUES = 300;

  /** Each value by its place, such as {@code /a[0]/b[2]/@id}. */
  final Map<String, String> values = new TreeMap<>();

  /** The names of each element's children, in order. */
  final Map<String, List<String>> children = new HashMap<>();

  /** The {@code xsi:type} of each element that has another than the declared one. */
  final Map<String, String> types = new HashMap<>();

  final StringBuilder xml = new StringBuilder();
  private final RandomSchema schema;
  private final Random random;
  private int serial;

  RandomDocument(RandomSchema schema, Random random) {
    this.schema = schema;
    this.random = random;
    xml.append("<root xmlns='urn:t' xmlns:o='urn:o'")
        .append(" xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'");
    complex(schema.types.get(0), "", false, 0);
    xml.append("</root>");
  }

  private void complex(RandomSchema.Type declared, String path, boolean nil, int depth) {
    RandomSchema.Type type =
        schema.pick(schema.types.stream().filter(other -> other.derivesFrom(declared)).toList());
    if (!type.name().equals(declared.name())) {
      xml.append(" xsi:type='").append(type.name()).append("'");
      types.put(path, type.name());
    }
    List<RandomSchema.Type> lineage = new ArrayList<>();
    for (RandomSchema.Type step = type; step != null; step = step.base()) {
      lineage.add(0, step);
      for (RandomSchema.Attribute attribute : step.attributes()) {
        if (attribute.required() || random.nextBoolean()) {
          xml.append(' ').append(attribute.name()).append("='");
          value(attribute.type(), path + "/@" + attribute.name());
          xml.append("'");
        }
      }
    }
    xml.append('>');
    if (nil) {
      return;
    }
    if (type.text() != null) {
      value(type.text(), path);
    }
    if (type.mixed() && random.nextBoolean()) {
      value(RandomValue.INT, path);
      values.put(path, RandomValue.INT.inXml(serial));
    }
    lineage.stream()
        .map(RandomSchema.Type::content)
        .filter(Objects::nonNull)
        .forEach(content -> particle(content, path, depth));
  }

  private void particle(RandomSchema.Particle particle, String path, int depth) {
    boolean full = depth >= DEEPEST || serial > MOST_VALUES;
    int count =
        full ? particle.min() : Math.max(particle.min(), random.nextInt(particle.max() + 1));
    for (int i = 0; i < count; i++) {
      if (particle.term() instanceof RandomSchema.Group group) {
        boolean choice = group.compositor().equals("choice");
        (choice ? List.of(schema.pick(group.particles())) : group.particles())
            .forEach(part -> particle(part, path, depth));
      } else if (particle.term() instanceof RandomSchema.Element element) {
        element(element, path, depth);
      } else if (particle.term() instanceof RandomSchema.Head) {
        element(
            random.nextBoolean()
                ? new RandomSchema.Element("head", RandomValue.STRING, 0, false)
                : new RandomSchema.Element("member", RandomValue.TOKEN, 0, false),
            path,
            depth);
      } else {
        xml.append("<o:other>");
        value(RandomValue.UNION, place(path, "_any*"));
        xml.append("</o:other>");
      }
    }
  }

  private void element(RandomSchema.Element element, String parent, int depth) {
    String path = place(parent, element.name());
    boolean nil = element.nillable() && random.nextInt(3) == 0;
    xml.append('<').append(element.name()).append(nil ? " xsi:nil='true'" : "");
    if (element.simple() == null) {
      complex(schema.types.get(element.complex()), path, nil, depth + 1);
    } else {
      xml.append('>');
      if (!nil) {
        value(element.simple(), path);
      }
    }
    xml.append("</").append(element.name()).append('>');
  }

  private String place(String parent, String name) {
    List<String> siblings = children.computeIfAbsent(parent, key -> new ArrayList<>());
    String place = parent + "/" + name + "[" + Collections.frequency(siblings, name) + "]";
    siblings.add(name);
    return place;
  }

  private void value(RandomValue type, String place) {
    xml.append(type.inXml(++serial));
    values.put(place, type.inRow(serial));
  }
}
