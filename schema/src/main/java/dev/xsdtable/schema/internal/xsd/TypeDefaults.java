package dev.xsdtable.schema.internal.xsd;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Writes XSD 1.1's default attributes and open content into the complex types that have them. */
final class TypeDefaults {
  private final Declarations declarations;
  private final Set<XmlNode> done = new HashSet<>();

  /** The wildcard that stands for each type's open content; it may be a base's. */
  private final Map<XmlNode, XmlNode> wildcards = new HashMap<>();

  private TypeDefaults(Declarations declarations) {
    this.declarations = declarations;
  }

  static void apply(Declarations declarations) {
    TypeDefaults defaults = new TypeDefaults(declarations);
    for (XmlNode type : declarations.all("complexType")) {
      if (type.root().has("defaultAttributes") || openContent(type) != null) {
        declarations.lineage(type).forEach(defaults::complete);
      }
    }
    declarations.all("openContent", "defaultOpenContent").forEach(XmlNode::detach);
    for (XmlNode node : declarations.all("schema", "complexType")) {
      node.remove("defaultAttributes");
      node.remove("defaultAttributesApply");
    }
  }

  private void complete(XmlNode type) {
    if (done.add(type)) {
      addAttributes(type);
      addWildcard(type);
    }
  }

  private void addAttributes(XmlNode type) {
    XmlNode schema = type.root();
    if (!schema.has("defaultAttributes")
        || (type.has("defaultAttributesApply") && !type.says("defaultAttributesApply"))) {
      return;
    }
    QName group = declarations.resolve(schema, schema.get("defaultAttributes"));
    // A Java class must not get again what it inherits.
    if (declarations.contributors(type).stream()
        .flatMap(contributor -> Declarations.body(contributor).children.stream())
        .anyMatch(part -> part.is("attributeGroup") && declarations.name(part).equals(group))) {
      return;
    }
    XmlNode body = Declarations.body(type);
    XmlNode reference = body.newChild("attributeGroup", body.location);
    reference.set("ref", reference.spell(group));
    XmlNode last = body.child("anyAttribute");
    body.children.add(last == null ? body.children.size() : body.children.indexOf(last), reference);
  }

  private static @Nullable XmlNode openContent(XmlNode type) {
    XmlNode own = Declarations.body(type).child("openContent");
    return own != null ? own : type.root().child("defaultOpenContent");
  }

  private void addWildcard(XmlNode type) {
    XmlNode open = openContent(type);
    XmlNode given = open == null ? null : open.child("any");
    if (open == null
        || given == null
        || open.get("mode").equals("none")
        || type.child("simpleContent") != null
        || (open.is("defaultOpenContent") && !open.says("appliesToEmpty") && isEmpty(type))) {
      return;
    }
    for (XmlNode base : declarations.contributors(type)) {
      XmlNode inherited = wildcards.get(base);
      if (inherited != null) {
        // A Java class has one list for all wildcards, so the base's has to serve.
        inherited.inexact = true;
        if (!inherited.get("namespace").equals(given.get("namespace"))
            || !declarations
                .document(base)
                .namespace()
                .equals(declarations.document(type).namespace())) {
          inherited.remove("namespace");
        }
        return;
      }
    }
    XmlNode wildcard = groupWithRoom(type).append(given);
    wildcard.set("minOccurs", "0");
    wildcard.set("maxOccurs", "unbounded");
    wildcard.inexact = !open.get("mode").equals("suffix") || isExtended(type);
    wildcards.put(type, wildcard);
  }

  private boolean isEmpty(XmlNode type) {
    return !Declarations.isMixed(type)
        && declarations.particles(type).stream().noneMatch(part -> part.is("element", "any"));
  }

  private boolean isExtended(XmlNode type) {
    return type.has("name")
        && declarations.all("extension").stream()
            .anyMatch(
                extension -> declarations.find("type", extension, extension.get("base")) == type);
  }

  /** Returns a group that occurs once and ends a type's content, making one if need be. */
  private static XmlNode groupWithRoom(XmlNode type) {
    XmlNode particle = Declarations.particle(type);
    if (particle != null
        && particle.is("sequence", "all")
        && !particle.has("minOccurs")
        && !particle.has("maxOccurs")) {
      return particle;
    }
    XmlNode body = Declarations.body(type);
    XmlNode sequence = body.newChild("sequence", body.location);
    if (particle == null) {
      body.children.add(body.child("annotation") == null ? 0 : 1, sequence);
    } else {
      // Moved and not copied, since the types in it may be yet to complete.
      particle.replaceWith(sequence);
      sequence.adopt(particle);
    }
    return sequence;
  }
}
