package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSAttContainer;
import com.sun.xml.xsom.XSAttributeUse;
import com.sun.xml.xsom.XSComplexType;
import com.sun.xml.xsom.XSComponent;
import com.sun.xml.xsom.XSContentType;
import com.sun.xml.xsom.XSElementDecl;
import com.sun.xml.xsom.XSModelGroup;
import com.sun.xml.xsom.XSParticle;
import com.sun.xml.xsom.XSSchemaSet;
import com.sun.xml.xsom.XSSimpleType;
import com.sun.xml.xsom.XSTerm;
import com.sun.xml.xsom.XSType;
import com.sun.xml.xsom.XSWildcard;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Wildcard;
import dev.xsdtable.schema.internal.xsd.Components;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Works out, once for each type, what its elements may hold and which types may stand for it. */
final class Types {
  /**
   * One of the types that an element may have.
   *
   * @param type the type; for a name declared with several, the first
   * @param content what it holds
   */
  record Variant(XSType type, TypeContent content) {}

  private final Components components;
  private final Map<XSType, TypeContent> contents = new HashMap<>();
  private final Map<XSModelGroup, Children> groups = new HashMap<>();
  private final Map<XSType, List<XSComplexType>> subtypes = new HashMap<>();
  private final Set<XSComponent> open = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<XSElementDecl> globals;

  Types(Components components) {
    this.components = components;
    XSSchemaSet schemas = components.schemas();
    globals = components.inWrittenOrder(schemas.iterateElementDecls());
    for (XSComplexType type : components.inWrittenOrder(schemas.iterateComplexTypes())) {
      XSType base = type.getBaseType();
      while (base.getRedefinedBy() != null && base.getName().equals(type.getName())) {
        base = base.getBaseType(); // A redefinition takes the place of what it redefines.
      }
      if (base.isComplexType() && !isAnyType(base)) {
        subtypes.computeIfAbsent(base, key -> new ArrayList<>()).add(type);
      }
    }
  }

  /** Returns what may stand at the top of a document. */
  Children document() {
    return new Children(
        globals.stream()
            .filter(global -> !global.isAbstract())
            .collect(
                Collectors.toMap(
                    Components::name,
                    global -> new Children.Child(List.of(global), global, true, false),
                    (a, b) -> a,
                    LinkedHashMap::new)),
        null,
        false);
  }

  List<XSElementDecl> globals() {
    return globals;
  }

  /** Returns whether the type is not the XSD's own, so that {@code xsi:type} cannot choose. */
  boolean isMadeUp(XSType type) {
    return type.isGlobal() && components.isMadeUp(type);
  }

  boolean isAnyType(XSType type) {
    return type.equals(components.schemas().getAnyType());
  }

  /** Returns the names of all types, {@code anyType} first: any of them may stand for it. */
  List<QName> allNames() {
    XSSchemaSet schemas = components.schemas();
    return Stream.concat(
            Stream.of(schemas.getAnyType()),
            components.<XSType>inWrittenOrder(schemas.iterateTypes()).stream())
        .map(Components::name)
        .distinct()
        .toList();
  }

  /** Returns the declared type of an element, and then all that {@code xsi:type} may name. */
  List<Variant> variants(Children.Child element) {
    List<XSType> declared = element.types();
    XSType first = declared.get(0);
    if (declared.size() > 1) {
      return List.of(
          new Variant(first, TypeContent.anyOf(declared.stream().map(this::content).toList())));
    }
    List<Variant> variants = new ArrayList<>();
    addWithSubtypes(first, blocked(element), variants);
    return variants;
  }

  /** Returns the ways of derivation that {@code xsi:type} may not take here, as XSOM's bits. */
  int blocked(Children.Child element) {
    XSComplexType type = element.first().getType().asComplexType();
    return IntStream.of(XSType.EXTENSION, XSType.RESTRICTION)
        .filter(
            method ->
                (type != null && type.isSubstitutionProhibited(method))
                    || element.declarations().stream()
                        .allMatch(declaration -> declaration.isSubstitutionDisallowed(method)))
        .sum();
  }

  private void addWithSubtypes(XSType type, int blocked, List<Variant> variants) {
    variants.add(new Variant(type, content(type)));
    for (XSComplexType subtype : subtypes.getOrDefault(type, List.of())) {
      if ((subtype.getDerivationMethod() & blocked) == 0) {
        addWithSubtypes(subtype, blocked, variants);
      }
    }
  }

  /** Returns what an element may hold, whichever of its variants it has. */
  TypeContent merged(Children.Child element) {
    List<TypeContent> all = variants(element).stream().map(Variant::content).toList();
    return all.size() == 1 ? all.get(0) : TypeContent.anyOf(all);
  }

  /** Returns whether an element's children are an {@code xs:all}, and so come in any order. */
  boolean isUnordered(Children.Child element) {
    XSComplexType type = element.first().getType().asComplexType();
    XSParticle particle = type == null ? null : type.getContentType().asParticle();
    XSModelGroup group = particle == null ? null : group(particle.getTerm());
    return group != null && group.getCompositor() == XSModelGroup.ALL;
  }

  private static XSModelGroup group(XSTerm term) {
    return term.isModelGroupDecl() ? term.asModelGroupDecl().getModelGroup() : term.asModelGroup();
  }

  TypeContent content(XSType type) {
    return once(
        contents,
        type,
        () ->
            type instanceof XSComplexType complex
                ? complexContent(complex)
                : new TypeContent(
                    Children.NONE, Map.of(), null, List.of(type.asSimpleType()), false));
  }

  private TypeContent complexContent(XSComplexType type) {
    if (isAnyType(type)) {
      Children any = new Children(Map.of(), Wildcard.ANY, false);
      return new TypeContent(any, Map.of(), Wildcard.ANY, List.of(), true);
    }
    TypeContent base = content(type.getBaseType());
    boolean extension = type.getDerivationMethod() == XSType.EXTENSION;
    Map<QName, TypeContent.Attribute> attributes = new LinkedHashMap<>(base.attributes());
    if (!extension) {
      attributes
          .keySet()
          .removeIf(n -> type.getAttributeUse(n.getNamespaceURI(), n.getLocalPart()) == null);
    }
    Wildcard anyAttribute =
        Wildcards.union(addAttributes(type, attributes), extension ? base.anyAttribute() : null);
    boolean mixed = type.isMixed() || (extension && base.mixed());
    if (extension) {
      XSContentType added = type.getExplicitContent();
      Children children =
          Children.sequence(
              List.of(base.children(), added == null ? Children.NONE : children(added)));
      boolean simple = !base.text().isEmpty();
      return children.kinds() > 0
          ? new TypeContent(children, attributes, anyAttribute, List.of(), mixed || simple)
          : new TypeContent(children, attributes, anyAttribute, base.text(), mixed && !simple);
    }
    XSSimpleType text = type.getContentType().asSimpleType();
    return text == null
        ? new TypeContent(
            children(type.getContentType()), attributes, anyAttribute, List.of(), mixed)
        : new TypeContent(Children.NONE, attributes, anyAttribute, List.of(text), false);
  }

  /** Adds the attributes of a type or group, and returns what its wildcards admit. */
  private @Nullable Wildcard addAttributes(
      XSAttContainer container, Map<QName, TypeContent.Attribute> into) {
    XSWildcard own = container.getAttributeWildcard();
    Wildcard any = own == null ? null : Wildcards.of(own);
    for (XSComponent part : components.attributeParts(container)) {
      if (part instanceof XSAttributeUse use) {
        into.put(Components.name(use.getDecl()), new TypeContent.Attribute(use, use.isRequired()));
      } else {
        enter(part);
        any = Wildcards.union(any, addAttributes((XSAttContainer) part, into));
        open.remove(part);
      }
    }
    return any;
  }

  private Children children(XSContentType content) {
    XSParticle particle = content.asParticle();
    if (particle == null || particle.getMaxOccurs().signum() == 0) {
      return Children.NONE;
    }
    return term(particle).occurring(particle.getMinOccurs().signum() == 0, particle.isRepeated());
  }

  private Children term(XSParticle particle) {
    XSTerm term = particle.getTerm();
    if (term.isWildcard()) {
      return new Children(Map.of(), Wildcards.of(term.asWildcard()), false);
    }
    if (term.isElementDecl()) {
      XSElementDecl head = term.asElementDecl();
      List<Children> members = new ArrayList<>();
      for (XSElementDecl member : components.inWrittenOrder(head.getSubstitutables().iterator())) {
        if (!member.isAbstract()) {
          boolean isHead = member.equals(head);
          members.add(isHead ? 0 : members.size(), Children.of(member, isHead ? particle : member));
        }
      }
      return Children.choice(members);
    }
    XSModelGroup group = group(term);
    return once(
        groups,
        group,
        () -> {
          List<Children> parts = Arrays.stream(group.getChildren()).map(this::children).toList();
          return group.getCompositor() == XSModelGroup.CHOICE
              ? Children.choice(parts)
              : Children.sequence(parts);
        });
  }

  private <K extends XSComponent, V> V once(Map<K, V> known, K component, Supplier<V> compute) {
    V value = known.get(component);
    if (value == null) {
      enter(component);
      value = compute.get();
      open.remove(component);
      known.put(component, value);
    }
    return value;
  }

  private void enter(XSComponent component) {
    if (!open.add(component)) {
      throw new UsageException(
          Components.location(component) + ": this declaration is defined in terms of itself");
    }
  }
}
