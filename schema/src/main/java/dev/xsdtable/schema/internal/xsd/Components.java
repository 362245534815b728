package dev.xsdtable.schema.internal.xsd;

import com.sun.xml.xsom.XSAttContainer;
import com.sun.xml.xsom.XSAttGroupDecl;
import com.sun.xml.xsom.XSAttributeUse;
import com.sun.xml.xsom.XSComponent;
import com.sun.xml.xsom.XSDeclaration;
import com.sun.xml.xsom.XSSchemaSet;
import dev.xsdtable.schema.internal.model.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;
import org.xml.sax.Locator;

/** XSOM's view of an {@link XsdSet}, and what XSOM forgets: documentation and written order. */
public final class Components {
  private static final Pattern SPACE = Pattern.compile("\\s+");

  private final XsdSet xsds;
  private final XSSchemaSet schemas;
  private final Map<Location, XmlNode> nodes = new HashMap<>();
  private final Map<String, Integer> fileOrder = new HashMap<>();

  /**
   * Compiles the documents.
   *
   * @throws UsageException with every error in them
   */
  public Components(XsdSet xsds) {
    this.xsds = xsds;
    for (XsdDocument document : xsds.bySystemId().values()) {
      fileOrder.putIfAbsent(document.root.location.file(), fileOrder.size());
      document.root.walk(node -> nodes.putIfAbsent(node.location, node));
    }
    schemas = XsomCompiler.compile(xsds);
  }

  public XSSchemaSet schemas() {
    return schemas;
  }

  /** Returns the first XSD's file, as locations name it. */
  public String mainFile() {
    return xsds.roots().get(0).root.location.file();
  }

  /** Returns the first XSD's namespace. */
  public String mainNamespace() {
    return xsds.roots().get(0).root.get("targetNamespace");
  }

  /** Returns whether a type joins an element's alternatives, so that no document knows its name. */
  public boolean isMadeUp(XSDeclaration type) {
    return xsds.madeUpTypes().contains(name(type));
  }

  public static QName name(XSDeclaration declaration) {
    return new QName(declaration.getTargetNamespace(), declaration.getName());
  }

  /** Returns where a component is declared; {@link Location#NONE} for a built-in one. */
  public static Location location(XSComponent component) {
    Locator locator = component.getLocator();
    return locator == null || locator.getPublicId() == null
        ? Location.NONE
        : new Location(locator.getPublicId(), locator.getLineNumber(), locator.getColumnNumber());
  }

  /** Returns components in the order in which they are written, since XSOM's is by hash. */
  public <T extends XSDeclaration> List<T> inWrittenOrder(Iterator<? extends T> components) {
    List<T> list = new ArrayList<>();
    components.forEachRemaining(list::add);
    list.sort(
        Comparator.<T, Location>comparing(
                Components::location,
                Comparator.<Location>comparingInt(at -> fileOrder.getOrDefault(at.file(), -1))
                    .thenComparingInt(Location::line)
                    .thenComparingInt(Location::column))
            .thenComparing(XSDeclaration::getTargetNamespace)
            .thenComparing(XSDeclaration::getName));
    return list;
  }

  /** Returns the attribute uses and groups that a type or group itself lists, in its order. */
  public List<XSComponent> attributeParts(XSAttContainer container) {
    List<XSComponent> parts = new ArrayList<>(container.getDeclaredAttributeUses());
    List<XSAttGroupDecl> groups = inWrittenOrder(container.iterateAttGroups());
    if (!groups.isEmpty()) {
      List<String> written = new ArrayList<>();
      for (XmlNode node : attributeNodes(container)) {
        String name = node.has("ref") ? node.get("ref") : node.get("name");
        written.add(node.kind() + " " + node.resolve(name).getLocalPart());
      }
      parts.addAll(groups);
      parts.sort(
          Comparator.comparingInt(
              part ->
                  written.indexOf(
                      part instanceof XSAttributeUse use
                          ? "attribute " + use.getDecl().getName()
                          : "attributeGroup " + ((XSAttGroupDecl) part).getName())));
    }
    return parts;
  }

  private List<XmlNode> attributeNodes(XSAttContainer container) {
    XmlNode holder = nodes.get(location(container));
    for (List<String> kinds :
        List.of(List.of("simpleContent", "complexContent"), List.of("extension", "restriction"))) {
      if (holder != null) {
        holder =
            holder.children.stream()
                .filter(child -> kinds.contains(child.kind()))
                .findFirst()
                .orElse(holder);
      }
    }
    return holder == null ? List.of() : holder.children;
  }

  /** Returns a component's {@code xs:documentation} on one line, or the empty string. */
  public String documentation(XSComponent component) {
    XmlNode node = nodes.get(location(component));
    if (node == null) {
      return "";
    }
    StringBuilder text = new StringBuilder();
    for (XmlNode annotation : node.children) {
      if (annotation.kind().equals("annotation")) {
        for (XmlNode child : annotation.children) {
          if (child.kind().equals("documentation")) {
            appendText(definition(child).orElse(child), text.append(' '));
          }
        }
      }
    }
    return SPACE.matcher(text).replaceAll(" ").strip();
  }

  /** Core Components schemas document in a form, of which one entry is meant for people. */
  private static Optional<XmlNode> definition(XmlNode node) {
    return node.name.getLocalPart().equals("Definition")
        ? Optional.of(node)
        : node.children.stream().flatMap(child -> definition(child).stream()).findFirst();
  }

  private static void appendText(XmlNode node, StringBuilder text) {
    text.append(node.text);
    for (XmlNode child : node.children) {
      appendText(child, text);
      text.append(child.tail);
    }
  }
}
