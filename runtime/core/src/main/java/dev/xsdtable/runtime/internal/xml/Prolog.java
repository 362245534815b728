package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.xml.repair.Grammar;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.events.EntityDeclaration;

/**
 * What stands before a document's root, and all else that bears on how it is parsed.
 *
 * @param text an XML 1.1 declaration, a DOCTYPE, both or neither
 * @param thorough whether it takes {@link XmlParsers#thorough}
 * @param entities the replacement text of each internal entity, if any of them holds markup
 * @param declared the names of the entities that the DOCTYPE itself declares
 * @param leniency what the user allows beside
 */
public record Prolog(
    String text,
    boolean thorough,
    Map<String, String> entities,
    Set<String> declared,
    Leniency leniency) {
  /** The usual case. */
  public static final Prolog NONE = new Prolog("", false, Map.of(), Set.of(), Leniency.STRICT);

  private static final String XML_11 = "<?xml version=\"1.1\"?>";
  private static final String LITERAL = "\\s+(?:\"[^\"]*\"|'[^']*')";

  /** A DOCTYPE up to its internal subset, if it is well-formed so far. */
  private static final Pattern HEAD =
      Pattern.compile(
          "<!DOCTYPE\\s+[^\\s\\[<>&\"']+(?:\\s+(?:SYSTEM|PUBLIC"
              + LITERAL
              + ")("
              + LITERAL
              + "))?\\s*");

  /** A DOCTYPE with no subset that is too plain to need a parser's word. */
  private static final Pattern USUAL =
      Pattern.compile(
          "<!DOCTYPE +[A-Za-z][\\w.-]*(?: +(?:SYSTEM|PUBLIC +\"[\\w ./:+-]*\")\\s+\"[\\w ./:-]*\")? *>");

  private static final Pattern PREFIX = Pattern.compile("\\sxmlns:(\\S+)");

  /** Returns the prolog of a document that has no DOCTYPE. */
  public static Prolog of(boolean xml11, Leniency leniency) {
    return of(xml11 ? XML_11 : "", xml11, Map.of(), Set.of(), leniency);
  }

  private static Prolog of(
      String text,
      boolean thorough,
      Map<String, String> own,
      Set<String> declared,
      Leniency leniency) {
    Dtd dtd = leniency.dtd();
    // Entities alone can wait until the fast parser has stumbled over one.
    boolean attributes = dtd != null && dtd.contents().hasAttributes();
    Map<String, String> entities = new HashMap<>();
    if (holdsMarkup(own) || (dtd != null && holdsMarkup(dtd.contents().entities()))) {
      entities.putAll(dtd == null ? Map.of() : dtd.contents().entities());
      entities.keySet().removeAll(declared);
      entities.putAll(own);
      entities.keySet().removeAll(List.of("lt", "gt", "amp", "apos", "quot"));
    }
    return new Prolog(
        text,
        thorough || attributes,
        holdsMarkup(entities) ? entities : Map.of(),
        declared,
        leniency);
  }

  /** Returns this prolog's version with a DOCTYPE, which it checks. */
  public Prolog withDoctype(String doctype) throws XMLStreamException {
    String both = (isXml11() ? XML_11 : "") + doctype;
    if (USUAL.matcher(doctype).matches()) {
      return of(both, isXml11(), Map.of(), Set.of(), leniency);
    } else if (both.equals(text)) {
      return this;
    }
    Map<String, String> internal = new HashMap<>();
    Set<String> names = new HashSet<>();
    Dtd dtd = leniency.dtd();
    for (EntityDeclaration entity :
        Subset.entities(dtd == null ? both : ParameterEntities.withoutFiles(both))) {
      names.add(entity.getName());
      if (entity.getSystemId() == null) {
        internal.put(entity.getName(), entity.getReplacementText());
      }
    }
    if (dtd != null) {
      ParameterEntities.check(doctype, dtd);
    }
    return of(both, isXml11() || doctype.contains("["), internal, names, leniency);
  }

  /** Returns how many bytes of a DOCTYPE come before a fault that {@link #withDoctype} found. */
  public int placeOf(XMLStreamException fault, String doctype) {
    int offset = fault.getLocation() == null ? 0 : XmlParsers.offsetOf(fault.getLocation());
    int before = offset - (isXml11() ? XML_11.length() : 0);
    return doctype
        .substring(0, Math.max(0, Math.min(before, doctype.length() - 1)))
        .getBytes(UTF_8)
        .length;
  }

  public byte[] bytes() {
    return text.getBytes(UTF_8);
  }

  /** Returns the text that a parser gets for this one, with as many lines. */
  String forParser() {
    if (leniency.dtd() == null) {
      return withoutScheme(text);
    }
    // A parser asks for an external DTD only if the DOCTYPE names one.
    String head = "<!DOCTYPE _ SYSTEM \"dtd\" ";
    Matcher own = HEAD.matcher(text);
    return own.find()
        ? text.substring(0, own.start())
            + head
            + own.group().replaceAll("[^\r\n]+", " ")
            + ParameterEntities.withoutFiles(text.substring(own.end()))
        : text + head + ">";
  }

  /** The external DTD is never opened, yet Woodstox refuses a name with a scheme that is no URI. */
  private static String withoutScheme(String prolog) {
    Matcher head = HEAD.matcher(prolog);
    return head.find() && head.group(1) != null
        ? prolog.substring(0, head.start(1))
            + head.group(1).replace(':', '_')
            + prolog.substring(head.end(1))
        : prolog;
  }

  Grammar grammar() {
    Dtd dtd = leniency.dtd();
    Set<String> prefixes =
        PREFIX.matcher(text).results().map(found -> found.group(1)).collect(Collectors.toSet());
    return new Grammar(
        isXml11(),
        name -> declared.contains(name) || (dtd != null && dtd.contents().names().contains(name)),
        prefix ->
            prefixes.contains(prefix)
                || (dtd != null && dtd.contents().prefixes().contains(prefix)));
  }

  private boolean isXml11() {
    return text.startsWith(XML_11);
  }

  private static boolean holdsMarkup(Map<String, String> entities) {
    return entities.values().stream().anyMatch(text -> text.contains("<"));
  }

  /** Apart, so that Woodstox is loaded only for a document that needs it. */
  private static final class Subset {
    /** A percent sign in disguise lets parameter entities double each other, unchecked. */
    private static final Pattern HIDDEN_REFERENCE =
        Pattern.compile(
            "<!ENTITY\\s+%[^>]*&#(?:0*3[78]|x0*2[56]);|<!ENTITY\\s+%[^>]*<!ENTITY\\s+%");

    static List<EntityDeclaration> entities(String prolog) throws XMLStreamException {
      if (HIDDEN_REFERENCE.matcher(prolog).find()) {
        throw new XMLStreamException("parameter entities that build others are not supported");
      }
      // Attribute defaults are expanded as they are declared. No reference adds more than the
      // DOCTYPE is long, so this many cannot exhaust memory.
      long references = 5L * XmlLimits.MAX_EXPANSION / prolog.length();
      XMLStreamReader in =
          ExpandingReader.newFactory(references, "")
              .createXMLStreamReader(new StringReader(withoutScheme(prolog) + "<_/>"));
      try {
        in.next();
      } catch (XMLStreamException e) {
        throw String.valueOf(e.getMessage())
                .startsWith("Encountered a reference to external entity")
            ? new XMLStreamException(
                "it takes declarations from another file, which is never opened: name a copy of that file with --dtd FILE")
            : ExpandingReader.recognized(e);
      }
      List<EntityDeclaration> entities = new ArrayList<>();
      if (in.getProperty("javax.xml.stream.entities") instanceof List<?> declarations) {
        declarations.forEach(declaration -> entities.add((EntityDeclaration) declaration));
      }
      in.close();
      return entities;
    }
  }
}
